// Package cryptography runs the inner loops of hashes, ciphers and curves as black boxes. Each is a function of its
// arguments alone. Go's public interface reaches a hash's compression function by way of its saved state.
package cryptography

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/ecdh"
	"crypto/elliptic"
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha3"
	"crypto/sha512"
	"encoding"
	"hash"
	"math/big"
	"slices"

	"go2pins/machine"
)

type (
	Machine = machine.Machine
	Str     = machine.Str
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// swapped turns words as they lie in memory into big-endian ones, and back.
func swapped(bytes []byte, wordSize int) []byte {
	for word := range slices.Chunk(bytes, wordSize) {
		slices.Reverse(word)
	}
	return bytes
}

type resumable interface {
	Write([]byte) (int, error)
	encoding.BinaryMarshaler
	encoding.BinaryUnmarshaler
}

// resume gives a new hash the state that its saved form has at an offset, and returns the one after some blocks.
func resume(h resumable, offset int, state, blocks []byte) []byte {
	saved := must(h.MarshalBinary())
	copy(saved[offset:], state)
	must(0, h.UnmarshalBinary(saved))
	h.Write(blocks)
	return must(h.MarshalBinary())[offset:][:len(state)]
}

// magicSize is that of the name with which a saved hash starts.
const magicSize = 4

var hashBySize = map[int]func() hash.Hash{md5.Size: md5.New, sha1.Size: sha1.New, sha256.Size: sha256.New, sha512.Size: sha512.New}

func Compress(m *Machine, state, blocks Str) Str {
	h := hashBySize[state.N]()
	wordSize := h.BlockSize() / 16
	after := resume(h.(resumable), magicSize, swapped([]byte(m.String(state)), wordSize), []byte(m.String(blocks)))
	return m.NewString(string(swapped(after, wordSize)))
}

// Keccak absorbs a block of zeros, which only permutes.
func Keccak(m *Machine, state Str) Str {
	h := sha3.New256()
	return m.NewString(string(resume(h, magicSize+1, []byte(m.String(state)), make([]byte, h.BlockSize()))))
}

func blockCipher(m *Machine, key Str) cipher.Block {
	return must(aes.NewCipher(swapped([]byte(m.String(key)), 4)))
}

func AES(m *Machine, key, data Str, encrypts bool) Str {
	block := []byte(m.String(data))
	if encrypts {
		blockCipher(m, key).Encrypt(block, block)
	} else {
		blockCipher(m, key).Decrypt(block, block)
	}
	return m.NewString(string(block))
}

func GCM(m *Machine, key, nonce, text, data Str, tagSize int, seals bool) (Str, bool) {
	const usualNonceSize = 12
	var gcm cipher.AEAD
	if nonce.N == usualNonceSize {
		gcm = must(cipher.NewGCMWithTagSize(blockCipher(m, key), tagSize))
	} else {
		gcm = must(cipher.NewGCMWithNonceSize(blockCipher(m, key), nonce.N))
	}
	once, in, additional := []byte(m.String(nonce)), []byte(m.String(text)), []byte(m.String(data))
	if seals {
		return m.NewString(string(gcm.Seal(nil, once, in, additional))), true
	}
	opened, err := gcm.Open(nil, once, in, additional)
	return m.NewString(string(opened)), err == nil
}

func X25519(m *Machine, scalar, point Str) Str {
	curve := ecdh.X25519()
	product, err := must(curve.NewPrivateKey([]byte(m.String(scalar)))).ECDH(must(curve.NewPublicKey([]byte(m.String(point)))))
	if err != nil {
		product = make([]byte, 32) // the one result that ECDH refuses
	}
	return m.NewString(string(product))
}

var curveByBits = map[int]func() elliptic.Curve{256: elliptic.P256, 384: elliptic.P384, 521: elliptic.P521}

func MultiplyPoint(m *Machine, bits int, point, scalar Str) Str {
	const infinity = "\x00"
	curve, factor := curveByBits[bits](), []byte(m.String(scalar))
	var x, y *big.Int
	switch encoded := m.String(point); encoded {
	case infinity:
		return point
	case "":
		x, y = curve.ScalarBaseMult(factor)
	default:
		x, y = elliptic.Unmarshal(curve, []byte(encoded))
		x, y = curve.ScalarMult(x, y, factor)
	}
	if x.Sign() == 0 && y.Sign() == 0 {
		return m.NewString(infinity)
	}
	return m.NewString(string(elliptic.Marshal(curve, x, y)))
}

// IsPrime takes a big-endian number. Its test has no known exception.
func IsPrime(m *Machine, number Str) bool {
	return new(big.Int).SetBytes([]byte(m.String(number))).ProbablyPrime(0)
}
