/* A pool of N workers whose jobs may fail. The first failure cancels the rest. */
#define JOBS (2 * N)

chan jobs = [0] of { bit };
chan results = [0] of { bit };
bit closed, cancelled;
byte working = N;

active [N] proctype worker() {
	bit ok;
	do
	:: atomic { jobs ? _ -> if :: ok = 1 :: ok = 0 fi };
	   if
	   :: results ! ok -> ok = 0
	   :: cancelled -> ok = 0; break
	   fi
	:: closed -> break
	od;
	working--
}

active proctype feeder() {
	byte sent;
	do
	:: sent < JOBS ->
	   if
	   :: jobs ! 0 -> sent++
	   :: cancelled -> break
	   fi
	:: else -> break
	od;
	atomic { closed = 1; sent = 0 }
}

active proctype collector() {
	byte received;
	do
	:: received < JOBS ->
	   if
	   :: atomic { results ? 1 -> received++ }
	   :: results ? 0 -> cancelled = 1; break
	   fi
	:: else -> break
	od;
	received = 0;
	working == 0
}
