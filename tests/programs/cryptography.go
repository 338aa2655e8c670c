// What the model answers natively: the inner loops of hashes, ciphers, curves and big numbers, and time zones.
package main

import (
	"bytes"
	"crypto"
	"crypto/aes"
	"crypto/cipher"
	"crypto/ecdh"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/hmac"
	"crypto/md5"
	"crypto/rand"
	"crypto/rsa"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha3"
	"crypto/sha512"
	"fmt"
	"hash/crc32"
	"math/big"
	"time"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func main() {
	text := bytes.Repeat([]byte("0123456789abcdefg"), 30)
	for _, size := range []int{0, 55, 64, 129, len(text)} {
		data := text[:size]
		fmt.Printf("%x %x %x %x\n", md5.Sum(data), sha1.Sum(data), sha256.Sum224(data), sha256.Sum256(data))
		fmt.Printf("%x %x %x %x\n", sha512.Sum384(data), sha3.Sum256(data), sha3.SumSHAKE128(data, 200), crc32.ChecksumIEEE(data))
	}
	mac := hmac.New(sha512.New, text[:9])
	mac.Write(text)
	fmt.Printf("%x\n", mac.Sum(nil))

	for _, size := range []int{16, 24, 32} {
		block, out := must(aes.NewCipher(text[:size])), make([]byte, 48)
		cipher.NewCBCEncrypter(block, text[:16]).CryptBlocks(out, text[:48])
		fmt.Printf("%x ", out)
		cipher.NewCBCDecrypter(block, text[:16]).CryptBlocks(out, out)
		cipher.NewCTR(block, text[1:17]).XORKeyStream(out[:20], out[:20])
		fmt.Printf("%x\n", out)
		for _, gcm := range []cipher.AEAD{must(cipher.NewGCMWithTagSize(block, 13)), must(cipher.NewGCMWithNonceSize(block, 7))} {
			nonce := text[:gcm.NonceSize()]
			sealed := gcm.Seal(nil, nonce, text[:21], text[:3])
			_, forged := gcm.Open(nil, nonce, sealed, nil)
			fmt.Printf("%x %s %v\n", sealed, must(gcm.Open(nil, nonce, sealed, text[:3])), forged)
		}
	}

	for curve, size := range func(yield func(ecdh.Curve, int) bool) {
		_ = yield(ecdh.X25519(), 32) && yield(ecdh.P256(), 32) && yield(ecdh.P384(), 48)
	} {
		ours, theirs := must(curve.NewPrivateKey(text[:size])), must(curve.NewPrivateKey(text[1:size+1]))
		fmt.Printf("%x %x\n", ours.PublicKey().Bytes(), must(ours.ECDH(theirs.PublicKey())))
	}
	digest := sha256.Sum256(text)
	signer := must(ecdsa.ParseRawPrivateKey(elliptic.P256(), text[:32]))
	signature := must(signer.Sign(nil, digest[:], crypto.SHA256))
	fmt.Printf("%x %v %v\n", signature, ecdsa.VerifyASN1(&signer.PublicKey, digest[:], signature), ecdsa.VerifyASN1(&signer.PublicKey, text[:32], signature))

	key := must(rsa.GenerateKey(rand.Reader, 1024))
	signature = must(rsa.SignPKCS1v15(nil, key, crypto.SHA256, digest[:]))
	fmt.Println(rsa.VerifyPKCS1v15(&key.PublicKey, crypto.SHA256, digest[:], signature), rsa.VerifyPKCS1v15(&key.PublicKey, crypto.SHA256, text[:32], signature))

	x, modulus := new(big.Int).SetBytes(text[:70]), new(big.Int).SetBytes(text[3:44])
	for _, exponent := range []int64{0, 1, 5, -1} {
		y := big.NewInt(exponent)
		fmt.Println(new(big.Int).Exp(x, y, modulus), new(big.Int).Exp(new(big.Int).Neg(x), y, nil), new(big.Int).Exp(x, y, big.NewInt(1)))
	}
	fmt.Println(new(big.Int).Div(new(big.Int).Mul(x, x), modulus), big.NewInt(1<<61-1).ProbablyPrime(2))

	for _, name := range []string{"Europe/Paris", "America/New_York", "Nowhere/Land", "../UTC", "Europe"} {
		if zone, err := time.LoadLocation(name); err == nil {
			fmt.Println(time.Unix(1720000000, 0).In(zone), time.Date(2040, 1, 1, 0, 0, 0, 0, zone).UTC())
		} else if name != "Europe" {
			fmt.Println(err)
		}
	}
}
