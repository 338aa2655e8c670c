#define ME (_pid + 1)
#define CHILDREN (2 * ME > N -> 0 : (2 * ME == N -> 1 : 2))
chan waves[N + 1] = [1] of { bool };
chan echoes[N + 1] = [2] of { byte, bool };

active [N] proctype node() {
	byte nodes = 1, more, i;
	bool alarm, other;
	chan wave = waves[ME], mine = echoes[ME];
	xr wave; xr mine;
	wave ? _;
	do
	:: atomic { i < CHILDREN -> waves[2 * ME + i] ! true; i++ }
	:: else -> i = 0; break
	od;
	if :: alarm = true :: skip fi;
	do
	:: i < CHILDREN -> atomic { mine ? more, other; nodes = nodes + more; alarm = alarm || other; more = 0; other = false; i++ }
	:: else -> break
	od;
	atomic { echoes[ME / 2] ! nodes, alarm; alarm = false }
}

active proctype root() {
	byte nodes;
	waves[1] ! true;
	echoes[0] ? nodes, _;
	assert(nodes == N)
}
