#define REQUESTS 2
chan asks = [1] of { byte };
chan done = [0] of { byte };
chan answers[N] = [1] of { byte };

active [N] proctype client() {
	byte last, ticket, i;
	chan mine = answers[_pid];
	xr mine;
	do
	:: i < REQUESTS ->
		asks ! _pid;
		atomic { mine ? ticket; assert(ticket > last); i++; last = (i < REQUESTS -> ticket : 0); ticket = 0 }
	:: else -> break
	od;
	done ! _pid
}

active proctype server() {
	byte from, i;
	xr asks;
	do
	:: i < N * REQUESTS -> atomic { asks ? from; i++; answers[from] ! i; from = 0 }
	:: else -> i = 0; break
	od;
	do
	:: i < N -> atomic { done ? _; i++ }
	:: else -> break
	od
}
