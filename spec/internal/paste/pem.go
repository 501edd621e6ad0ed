package paste

import (
	"cmp"
	"encoding/asn1"
	"encoding/base64"
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/invgen/invgen/spec/internal/fault"
)

const PEMOpening, PEMClosing = "-----BEGIN ", "-----END "

var (
	// YAML may have folded the lines of a block into one, which encoding/pem refuses.
	pemBlock = regexp.MustCompile(`(?s)^(.*)-----BEGIN ([^-]+)-----(.*)-----END [^-]+-----(.*)$`)

	// What OpenSSL's -text prints beside a block: any of its labels, and the prime.
	OpenSSLField = regexp.MustCompile(`(?i)^\s*((PKCS#3 |X9.42 )?(DH|DSA)[ -]Parameters|group|[pqgjh]|prime|generator|seed|gindex|p?counter|recommended-private-length):(\s|$)`)
	opensslPrime = regexp.MustCompile(`(?i)(?:^|\s)(?:p|prime):\s+((?:[0-9a-f]{2}:\s*)+[0-9a-f]{2})`)

	// Each of these is a sequence that starts with its prime.
	pemTypes = []string{"DH PARAMETERS", "X9.42 DH PARAMETERS", "DSA PARAMETERS"}
)

// pemPrime returns the prime in a PEM block of group parameters, which may have
// text before and after it.
func pemPrime(text string) (*big.Int, error) {
	match := pemBlock.FindStringSubmatch(text)
	switch {
	case strings.Count(text, PEMOpening) > 1:
		return nil, errors.New("there are several PEM blocks; keep only the one with the group's parameters")
	case match == nil:
		return nil, errors.New("the PEM block has no END line; paste the whole block")
	}
	before, label, body, after := match[1], match[2], match[3], match[4]
	if kind := strings.Join(strings.Fields(label), " "); !slices.Contains(pemTypes, kind) {
		return nil, fmt.Errorf("a PEM block of the type %s names no modulus; give DH PARAMETERS, or the number itself", fault.Quote(kind))
	}
	der, err := base64.StdEncoding.DecodeString(strings.Join(strings.Fields(body), ""))
	var parameters struct{ P, Next *big.Int }
	if err == nil {
		der, err = asn1.Unmarshal(der, &parameters)
	}
	if err != nil || len(der) > 0 {
		return nil, errors.New("the PEM block is damaged; paste it again, whole")
	}
	return parameters.P, cmp.Or(checkRemark(before, parameters.P), checkRemark(after, parameters.P))
}

// checkRemark refuses text beside the block of the prime p that may be meant to
// count: another number, or arithmetic.
func checkRemark(text string, p *big.Int) error {
	if match := opensslPrime.FindStringSubmatch(text); match != nil {
		text = strings.Join(strings.Fields(match[1]), "")
	}
	x, err := new(Reader).Read(text, nil)
	isArithmetic := strings.ContainsAny(text, "0123456789") && !strings.ContainsFunc(text, unicode.IsLetter)
	if err == nil && x.N.Cmp(p) != 0 || err != nil && isArithmetic {
		return fmt.Errorf("%s stands beside the PEM block, and is not its prime; keep only one of them", fault.Quote(strings.TrimSpace(text)))
	}
	return nil
}
