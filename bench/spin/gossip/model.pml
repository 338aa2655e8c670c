#define ROUNDS 2
chan inboxes[N] = [2 * ROUNDS] of { byte };
chan done = [0] of { bool };

inline hear() {
	atomic { inbox ? heard; highest = (heard > highest -> heard : highest); heard = 0 }
}

active [N] proctype node() {
	byte highest = _pid, heard, round;
	chan inbox = inboxes[_pid];
	xr inbox;
	do
	:: round < ROUNDS ->
		inboxes[(_pid + N - 1) % N] ! highest;
		inboxes[(_pid + 1) % N] ! highest;
		hear();
		hear();
		round++
	:: else -> break
	od;
	atomic { heard = highest >= (_pid + 1) % N; highest = 0 };
	done ! heard
}

active proctype collect() {
	byte i;
	bool ok;
	do
	:: i < N -> atomic { done ? ok; assert(ok); ok = false; i++ }
	:: else -> break
	od
}
