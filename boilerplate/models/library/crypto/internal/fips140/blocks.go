package fips140

import (
	"errors"
	"unsafe"
)

// The natives take and give strings. Converting to and from those here shows the race detector each access.

const native = "a primitive runs only inside a model"

//go2pins:native native/cryptography.Compress leaf
func compress(state, blocks string) string { panic(native) }

// absorb serves the hashes whose struct starts with their state, which tells them apart by its size.
func absorb(state, blocks []byte) { copy(state, compress(string(state), string(blocks))) }

//go2pins:stub crypto/md5.block
func md5Block(state *[16]byte, blocks []byte) { absorb(state[:], blocks) }

//go2pins:stub crypto/sha1.block
func sha1Block(state *[20]byte, blocks []byte) { absorb(state[:], blocks) }

//go2pins:stub crypto/internal/fips140/sha256.block
func sha256Block(state *[32]byte, blocks []byte) { absorb(state[:], blocks) }

//go2pins:stub crypto/internal/fips140/sha512.block
func sha512Block(state *[64]byte, blocks []byte) { absorb(state[:], blocks) }

//go2pins:native native/cryptography.Keccak leaf
func keccak(state string) string { panic(native) }

//go2pins:stub crypto/internal/fips140/sha3.keccakF1600
func permute(state *[200]byte) { copy(state[:], keccak(string(state[:]))) }

// block is aes.Block. The first words of its schedule are the key.
type block struct {
	rounds                 int
	encrypting, decrypting [60]uint32
}

func (b *block) key() string {
	return string(unsafe.Slice((*byte)(unsafe.Pointer(&b.encrypting)), 4*(b.rounds-6)))
}

//go2pins:native native/cryptography.AES leaf
func aes(key, data string, encrypts bool) string { panic(native) }

//go2pins:stub crypto/internal/fips140/aes.encryptBlock
func encrypt(b *block, to, from []byte) { copy(to[:16], aes(b.key(), string(from[:16]), true)) }

//go2pins:stub crypto/internal/fips140/aes.decryptBlock
func decrypt(b *block, to, from []byte) { copy(to[:16], aes(b.key(), string(from[:16]), false)) }

type gcm struct {
	block
	nonceSize, tagSize int
}

//go2pins:native native/cryptography.GCM leaf
func galois(key, nonce, text, data string, tagSize int, seals bool) (result string, ok bool) {
	panic(native)
}

//go2pins:stub crypto/internal/fips140/aes/gcm.seal
func seal(out []byte, g *gcm, nonce, text, data []byte) {
	sealed, _ := galois(g.key(), string(nonce), string(text), string(data), g.tagSize, true)
	copy(out, sealed)
}

var errOpen = errors.New("cipher: message authentication failed")

//go2pins:stub crypto/internal/fips140/aes/gcm.open
func open(out []byte, g *gcm, nonce, text, data []byte) error {
	opened, ok := galois(g.key(), string(nonce), string(text), string(data), g.tagSize, false)
	if copy(out, opened); !ok {
		return errOpen
	}
	return nil
}

//go2pins:native native/cryptography.X25519 leaf
func x25519(scalar, point string) string { panic(native) }

//go2pins:stub crypto/ecdh.x25519ScalarMult
func multiply(to, scalar, point []byte) { copy(to, x25519(string(scalar), string(point))) }

//go2pins:native native/cryptography.IsPrime leaf
func isPrime(number string) bool { panic(native) }

//go2pins:stub crypto/internal/fips140/rsa.isPrime
func testPrime(number []byte) bool { return isPrime(string(number)) }
