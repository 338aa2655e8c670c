#define SERVERS 3
chan requests[SERVERS] = [0] of { byte, byte };
chan replies[N] = [1] of { byte };
chan done = [N] of { bool };

active [N] proctype client() {
	byte hop, value;
	chan mine = replies[_pid];
	xr mine;
	do
	:: hop < 2 ->
		requests[(_pid + hop) % SERVERS] ! _pid, _pid + 1;
		mine ? _;
		requests[(_pid + hop) % SERVERS] ! _pid, 0;
		atomic { mine ? value; assert(value == _pid + 1); value = 0; hop++ }
	:: else -> break
	od;
	done ! true
}

active [SERVERS] proctype server() {
	byte values[N], from, value;
end:
	do
	:: atomic { requests[_pid - N] ? from, value; replies[from] ! values[from]; values[from] = value; from = 0; value = 0 }
	od
}

active proctype collect() {
	byte i;
	xr done;
	do
	:: i < N -> atomic { done ? _; i++ }
	:: else -> break
	od
}
