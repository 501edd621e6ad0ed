# Any modulus of up to 2048 bits, such as an RSA key's n, p, q and p − 1.
modulus: runtime
bits: 2048
