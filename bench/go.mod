module github.com/invgen/invgen/bench

go 1.26.8

require (
	filippo.io/edwards25519 v1.2.0
	github.com/consensys/gnark-crypto v0.22.0
	github.com/cronokirby/saferith v0.33.0
	github.com/decred/dcrd/dcrec/secp256k1/v4 v4.4.1
	github.com/invgen/invgen v0.0.0
	github.com/supranational/blst v0.3.17
)

require (
	github.com/bits-and-blooms/bitset v1.25.0 // indirect
	github.com/dave/jennifer v1.7.1 // indirect
	github.com/kr/text v0.2.0 // indirect
	github.com/mmcloughlin/addchain v0.4.0 // indirect
	github.com/rogpeppe/go-internal v1.16.0 // indirect
	golang.org/x/sys v0.48.0 // indirect
	gopkg.in/yaml.v3 v3.0.1 // indirect
)

replace github.com/invgen/invgen => ../
