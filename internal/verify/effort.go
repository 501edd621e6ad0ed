package verify

// affordable sets the effort of a check so that a build takes well under a
// minute for the usual moduli, and a few minutes at most. An instruction costs
// some microseconds to trace, and each back end has a dozen calls.
func affordable(c Check) Check {
	c.LongBatch, c.Limit, c.Budget = 69, 500_000, 1_000_000
	c.InverseLimit = 2_000_000 // Div and BatchInverse spend their time there too.
	if c.Package.Bits <= 64 {
		c.LongBatch = 261 // Narrow elements make for more lanes.
	}
	if c.Package.Bits > 1024 {
		// Most calls reach the limit, and loops cost the most to trace.
		c.Limit, c.Budget = 100_000, 200_000
	}
	c.Budget /= kindOf(c.Spec).repeats
	return c
}
