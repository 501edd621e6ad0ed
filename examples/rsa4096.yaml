# Any modulus of up to 4096 bits, such as an RSA key's n, p, q and p − 1.
modulus: runtime
bits: 4096
api: [inverse, SetReduced, Mul, LCM, FillBytes]
