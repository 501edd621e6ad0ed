package plan

// Complement returns the limbs of c = R − M, if amd64 assembly multiplies by those in
// place of M's. For that, c must have at most half as many limbs as M, and a number of its
// length must fit in registers beside a running sum. A shifted row needs no product for
// its quotient, and is kept.
func (r *Ring) Complement() []uint64 {
	c := sub(r.R(), r.M)
	limbs := (c.BitLen() + r.W - 1) / r.W
	if 2*limbs > r.Limbs || r.Limbs+limbs > MaxRegisterLimbs || r.NegInv() == 1 {
		return nil
	}
	return Split(c, r.W, limbs)
}
