#define SOURCES 3
#define ITEMS 2
chan links[N + 1] = [1] of { short };
byte count[N];

active [N] proctype stage() {
	short item;
	byte i;
	chan from = links[_pid], to = links[_pid + 1];
	xr from; xs to;
	do
	:: i < SOURCES * ITEMS ->
		from ? item;
		count[_pid / 2]++;
		atomic { to ! item + _pid; item = 0; i++ }
	:: else -> break
	od
}

active [SOURCES] proctype source() {
	byte i;
	do
	:: i < ITEMS -> atomic { links[0] ! _pid - N; i++ }
	:: else -> break
	od
}

active proctype sink() {
	short item, sum;
	byte i;
	chan last = links[N];
	xr last;
	do
	:: i < SOURCES * ITEMS -> atomic { last ? item; sum = sum + item - N * (N - 1) / 2; item = 0; i++ }
	:: else -> break
	od;
	assert(sum == ITEMS * SOURCES * (SOURCES - 1) / 2)
}
