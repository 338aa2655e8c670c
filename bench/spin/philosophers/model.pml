/* Dining philosophers who take the lower-numbered fork first. A deadlock is an invalid end state. */
#define MEALS 2
#define FIRST (_pid == N - 1 -> 0 : _pid)
#define SECOND (_pid == N - 1 -> _pid : _pid + 1)

bit held[N];

active [N] proctype philosopher() {
	byte eaten;
	do
	:: d_step { eaten < MEALS && !held[FIRST] -> held[FIRST] = 1 }
	   d_step { !held[SECOND] -> held[SECOND] = 1 }
	   d_step { held[SECOND] = 0; held[FIRST] = 0; eaten++ }
	:: eaten == MEALS -> break
	od
}
