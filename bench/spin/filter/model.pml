/* Peterson's filter lock. Every read of a shared variable is a step of its own, as in the Go. */
byte level[N], victim[N];
bit inside[N];

active [N] proctype contender() {
	byte l, other;
	do
	:: for (l : 1 .. N - 1) {
		level[_pid] = l;
		victim[l] = _pid;
		for (other : 0 .. N - 1) {
			do
			:: other == _pid || level[other] < l -> break
			:: else -> if :: victim[l] != _pid -> break :: else fi
			od
		}
		other = 0
	   }
	   inside[_pid] = 1;
	   inside[_pid] = 0;
	   level[_pid] = 0
	od
}

ltl enters { [] <> inside[0] }
