// Package limit keeps the work that any spec can cause small. The manual states
// each limit.
package limit

const (
	MaxFileSize    = 256 << 10 // bytes of a spec file, or of one override
	MaxYAMLNesting = 8         // levels of lists and maps
	MaxYAMLNodes   = 8192      // keys and values, with aliases expanded
	MaxAliases     = 64

	MinBits         = 2           // of a capacity, to hold the least modulus
	MaxBits         = 16384       // of a modulus or an exponent
	MaxWorkingBits  = 2 * MaxBits // of any value within an expression
	MaxExprSize     = 32 << 10    // bytes of one expression
	MaxExprNesting  = 64
	MaxOperations   = 4096 // in all of a spec's expressions together
	MaxFactors      = 2048 // more than any modulus has distinct primes
	MaxPrimeBits    = 8192 // of a factor; the product caps their sum at MaxBits
	MaxExponents    = 32
	MaxExtensions   = 8
	MaxNameSize     = 64          // bytes of a package, type or method name
	MaxHeaderSize   = 64 << 10    // bytes
	MaxChainSize    = MaxFileSize // bytes
	MaxQuotedLength = 40          // characters of input that a message repeats
)
