// Package examples holds specs, the packages that invgen makes of them, and
// short programs that use those. Run them with
//
//	go test -v ./examples
package examples

//go:generate go run ../cmd/invgen -spec p256.yaml
//go:generate go run ../cmd/invgen -spec p256order.yaml
//go:generate go run ../cmd/invgen -spec p224.yaml
//go:generate go run ../cmd/invgen -spec secp256k1.yaml
//go:generate go run ../cmd/invgen -spec wrap64.yaml
//go:generate go run ../cmd/invgen -spec contest.yaml
//go:generate go run ../cmd/invgen -spec toylambda.yaml
//go:generate go run ../cmd/invgen -spec koalabear.yaml
//go:generate go run ../cmd/invgen -spec rsa2048.yaml
//go:generate go run ../cmd/invgen -spec rsa4096.yaml
