/* A bounded buffer on condition variables that wake in order, as Go's do. Each critical section is one step. */
#define CAPACITY 2
#define ROUNDS 3

byte count, finished;
bit asleep[2 * N];
chan notFull = [N] of { byte };
chan notEmpty = [N] of { byte };

inline work(blocked, own, other, change) {
	byte done, woken;
	do
	:: d_step {
		done < ROUNDS && !asleep[_pid] ->
		if
		:: blocked -> asleep[_pid] = 1; own ! _pid
		:: else ->
			count = count + change;
			done++;
			if
			:: nempty(other) -> other ? woken; asleep[woken] = 0; woken = 0
			:: empty(other)
			fi
		fi
	   }
	:: done == ROUNDS -> break
	od;
	atomic { finished++; assert(finished < 2 * N || count == 0) }
}

active [N] proctype producer() { work(count == CAPACITY, notFull, notEmpty, 1) }
active [N] proctype consumer() { work(count == 0, notEmpty, notFull, -1) }
