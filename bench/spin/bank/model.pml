#define NEXT ((_pid + 1) % N)
#define FIRST (_pid < NEXT -> _pid : NEXT)
#define SECOND (_pid < NEXT -> NEXT : _pid)
bool locked[N];
short balance[N];
byte done;

inline transfer(from, to, finished) {
	d_step { !locked[FIRST]; locked[FIRST] = true };
	d_step {
		!locked[SECOND];
		balance[from] = balance[from] - _pid - 1;
		balance[to] = balance[to] + _pid + 1;
		locked[FIRST] = false;
		done = done + finished
	}
}

active [N] proctype teller() {
	transfer(_pid, NEXT, 0);
	transfer(NEXT, _pid, 1)
}

active proctype audit() {
	byte i;
	d_step {
		done == N;
		for (i : 0 .. N - 1) { assert(balance[i] == 0) };
		i = 0
	}
}
