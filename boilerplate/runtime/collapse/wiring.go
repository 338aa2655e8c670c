package collapse

import "go2pins/fingerprint"

// wiringOf stands for a component's links. Without any, it still differs from that of no component, which is 0.
func wiringOf(links []uint32) fingerprint.Fingerprint {
	wiring := fingerprint.Fingerprint{High: 0x4b33a62ed433d4a3, Low: 0x4d5a2da51de1aa47}
	for _, link := range links {
		wiring = wiring.With(link)
	}
	return wiring
}

// wired is the hash of a component of the shape f.
func wired(f, wiring fingerprint.Fingerprint) fingerprint.Fingerprint {
	return fingerprint.Fingerprint{High: fingerprint.Scramble(f.High + wiring.High), Low: fingerprint.Scramble(f.Low + wiring.Low)}
}

// keyOf is a place's pair of random factors.
func keyOf(place Place) fingerprint.Fingerprint {
	step := (uint64(place) + 1) * 0x9e3779b97f4a7c15
	return fingerprint.Fingerprint{High: fingerprint.Scramble(0x2d358dccaa6c78a5 + step), Low: fingerprint.Scramble(0x8bb84b93962eacc9 + step)}
}

// replacing is what an edit adds to the fingerprint of a state, which is a sum over its places, as in Zobrist's hashing.
func replacing(key, old, next fingerprint.Fingerprint) fingerprint.Fingerprint {
	return fingerprint.Fingerprint{High: fingerprint.Mix(next.High, key.High) - fingerprint.Mix(old.High, key.High), Low: fingerprint.Mix(next.Low, key.Low) - fingerprint.Mix(old.Low, key.Low)}
}
