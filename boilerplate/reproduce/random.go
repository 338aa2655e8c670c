package reproduce

// These stand for calls of math/rand and its v2. They make the call, for its panics and races, and then give the
// schedule's number if the call could have. A generator with a seed of its own has no numbers there.

type integer interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr
}

func draws(gate int) []uint64 {
	if t := ask(passing, gate, 0); t != nil {
		return t.draws
	}
	return nil
}

// Below stands for Intn and its kin.
func Below[T integer](gate int, call func(T) T, n T) T {
	values, own := draws(gate), call(n)
	if len(values) == 1 && values[0] < uint64(n) {
		return T(values[0])
	}
	return own
}

// Bits stands for a function whose result is so many bits of a draw, after a shift.
func Bits[T integer](gate, shift, bits int, call func() T) T {
	values, own := draws(gate), call()
	if len(values) == 1 {
		return T(values[0] >> shift << (64 - bits) >> (64 - bits))
	}
	return own
}

// Fraction stands for Float64 and Float32, which divide such bits by their range.
func Fraction[T float32 | float64](gate, shift, bits int, call func() T) T {
	values, own := draws(gate), call()
	if len(values) == 1 {
		if value := T(float64(values[0]>>shift<<(64-bits)>>(64-bits)) / float64(uint64(1)<<bits)); value < 1 {
			return value
		}
	}
	return own
}

func Shuffle(gate int, call func(int, func(i, j int)), n int, swap func(i, j int)) {
	values := draws(gate)
	call(n, func(i, j int) {
		if len(values) > 0 {
			j, values = int(values[0]%uint64(i+1)), values[1:]
		}
		swap(i, j)
	})
}

// Perm draws n numbers in math/rand, and shuffles with one less in v2.
func Perm(gate int, call func(int) []int, n int) []int {
	values, result := draws(gate), call(n)
	if len(values) == 0 || len(values) != n && len(values) != n-1 {
		return result
	}
	for i := range result {
		result[i] = i
	}
	for k, value := range values {
		i := k
		if len(values) < n {
			i = n - 1 - k
		}
		j := value % uint64(i+1)
		result[i], result[j] = result[j], result[i]
	}
	return result
}
