package surface

// A Call is how the constant-time check uses a function.
type Call struct {
	Secrets Secrets

	// Statement is Go. Besides the variables that hold the secrets, it may use
	// z, an *Element for a result, and the fields flag, number and bytes of
	// result, which keep the compiler from dropping the call. If the modulus comes
	// at run time, it is a secret too: m is the *Modulus, and modulus its bytes.
	// made then points at a place for a new *Modulus.
	Statement string
}

// Secrets says what differs between the traces of a call.
type Secrets int

// The kinds of secret, with the variables that hold them.
const (
	OneElement  Secrets = iota + 1 // x, an *Element
	TwoElements                    // x and y
	Word                           // word, a uint64
	Encoding                       // encoded, the Size bytes of an element, and the same reversed
	AnyBytes                       // x, and long: over twice Size bytes, which reader also gives
	Residues                       // residues, a *Residues
	Batch                          // src, a []Element; results go to dst
	ShortBatch                     // the same, on one short batch only
	Everything                     // x, y and word
	OnlyModulus                    // m and modulus
	TwoModuli                      // m and other, whose least common multiples are of one length

	ExtensionElements // a and b, which point at values of an extension's type; a result goes to c
	ExtensionBatch    // src, a slice of that type; results go to dst
)
