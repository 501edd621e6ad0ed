package x86

import (
	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/cpu"
)

// The operands of instructions on vectors.
var (
	y, yMem, toY = asm.In(asm.YMM), asm.In(asm.YMM | asm.InMemory), asm.Out(asm.YMM)
	z, zMem, toZ = asm.In(asm.ZMM), asm.In(asm.ZMM | asm.InMemory), asm.Out(asm.ZMM)
	k, toK       = asm.In(asm.Mask), asm.Out(asm.Mask)

	xMem               = asm.In(asm.XMM | asm.InMemory)
	oneBit, twoBits    = asm.Between(0, 1), asm.Between(0, 3)
	anyByte, threeBits = asm.Between(0, 255), asm.Between(0, 7)
)

// Forms that many opcodes share. A form with a Z or K register names no feature,
// since those registers need AVX-512F already.
var (
	onY        = asm.Takes(yMem, y, toY).On(cpu.AVX2)
	onZ        = asm.Takes(zMem, z, toZ)
	onZMasked  = asm.Takes(zMem, z, k, toZ)
	onZAndWord = asm.Takes(mem, z, toZ)

	shiftY = asm.Takes(count64, y, toY).On(cpu.AVX2)
	shiftZ = asm.Takes(count64, zMem, toZ)
)

// Moves. A Zeroing move clears the lanes that its mask leaves out.
var (
	VMOVQ            = Set.Define("VMOVQ", asm.Takes(reg, asm.Out(asm.XMM)))
	VMOVDQU          = Set.Define("VMOVDQU", asm.Takes(yMem, toY), asm.Takes(y, toMem))
	VMOVDQA64        = Set.Define("VMOVDQA64", asm.Takes(zMem, toZ), asm.Takes(z, toMem), asm.Takes(z, k, toMem))
	VMOVDQU64        = Set.Define("VMOVDQU64", asm.Takes(zMem, toZ), asm.Takes(z, toMem), asm.Takes(z, k, toMem))
	VMOVDQA32Zeroing = Set.Define("VMOVDQA32.Z", asm.Takes(zMem, k, toZ))
	VMOVDQA64Zeroing = Set.Define("VMOVDQA64.Z", asm.Takes(zMem, k, toZ))
	VMOVDQU64Zeroing = Set.Define("VMOVDQU64.Z", asm.Takes(zMem, k, toZ))
	VMOVSHDUP        = Set.Define("VMOVSHDUP", asm.Takes(yMem, toY).On(cpu.AVX2), asm.Takes(zMem, toZ), asm.Takes(zMem, k, toZ))
	VPBROADCASTD     = Set.Define("VPBROADCASTD", asm.Takes(xMem, toY).On(cpu.AVX2), asm.Takes(xMem.Or(asm.General), toZ))
	VPBROADCASTQ     = Set.Define("VPBROADCASTQ", asm.Takes(xMem, toY).On(cpu.AVX2), asm.Takes(xMem.Or(asm.General), toZ))
	VBROADCASTI128   = Set.Define("VBROADCASTI128", asm.Takes(mem, toY).On(cpu.AVX2))
	VBROADCASTI32X4  = Set.Define("VBROADCASTI32X4", asm.Takes(mem, toZ))
	VINSERTI128      = Set.Define("VINSERTI128", asm.Takes(oneBit, mem, y, toY).On(cpu.AVX2))
	VINSERTI32X4     = Set.Define("VINSERTI32X4", asm.Takes(twoBits, mem, z, toZ))
	VEXTRACTI128     = Set.Define("VEXTRACTI128", asm.Takes(oneBit, y, toMem).On(cpu.AVX2))
	VEXTRACTI32X4    = Set.Define("VEXTRACTI32X4", asm.Takes(twoBits, z, toMem))
	VZEROUPPER       = Set.Define("VZEROUPPER", asm.Takes().On(avx...))
)

// Sums and logic. A Broadcast opcode reads one word of memory for every lane.
var (
	VPADDD          = Set.Define("VPADDD", onY, onZ, onZMasked)
	VPADDQ          = Set.Define("VPADDQ", onY, onZ, onZMasked)
	VPSUBD          = Set.Define("VPSUBD", onY, onZ, onZMasked)
	VPSUBQ          = Set.Define("VPSUBQ", onY, onZ, onZMasked)
	VPAND           = Set.Define("VPAND", onY)
	VPANDN          = Set.Define("VPANDN", onY)
	VPXOR           = Set.Define("VPXOR", onY)
	VPANDQ          = Set.Define("VPANDQ", onZ, onZMasked)
	VPORQ           = Set.Define("VPORQ", onZ, onZMasked)
	VPXORQ          = Set.Define("VPXORQ", onZ, onZMasked)
	VPMAXUD         = Set.Define("VPMAXUD", onY, onZ)
	VPMINUD         = Set.Define("VPMINUD", onY, onZ)
	VPMAXUQ         = Set.Define("VPMAXUQ", onZ)
	VPADDQBroadcast = Set.Define("VPADDQ.BCST", onZAndWord)
	VPSUBQBroadcast = Set.Define("VPSUBQ.BCST", onZAndWord)
	VPANDQBroadcast = Set.Define("VPANDQ.BCST", onZAndWord)
)

// Products.
var (
	VPMULDQ              = Set.Define("VPMULDQ", onY, onZ)
	VPMULUDQ             = Set.Define("VPMULUDQ", onY, onZ)
	VPMADD52LUQ          = Set.Define("VPMADD52LUQ", onZ.On(cpu.AVX512IFMA))
	VPMADD52HUQ          = Set.Define("VPMADD52HUQ", onZ.On(cpu.AVX512IFMA))
	VPMADD52LUQBroadcast = Set.Define("VPMADD52LUQ.BCST", onZAndWord.On(cpu.AVX512IFMA))
	VPMADD52HUQBroadcast = Set.Define("VPMADD52HUQ.BCST", onZAndWord.On(cpu.AVX512IFMA))
)

// Shifts and shuffles.
var (
	VPSLLQ      = Set.Define("VPSLLQ", shiftY, shiftZ)
	VPSRLQ      = Set.Define("VPSRLQ", shiftY, shiftZ)
	VPSRAQ      = Set.Define("VPSRAQ", shiftZ)
	VPSRAD      = Set.Define("VPSRAD", asm.Takes(count32, zMem, toZ))
	VALIGNQ     = Set.Define("VALIGNQ", asm.Takes(threeBits, zMem, z, toZ))
	VSHUFPS     = Set.Define("VSHUFPS", asm.Takes(anyByte, yMem, y, toY).On(cpu.AVX2), asm.Takes(anyByte, zMem, z, toZ))
	VPERMD      = Set.Define("VPERMD", onY, onZ)
	VSHUFI64X2  = Set.Define("VSHUFI64X2", asm.Takes(anyByte, zMem, z, toZ))
	VPUNPCKLQDQ = Set.Define("VPUNPCKLQDQ", onZ)
	VPUNPCKHQDQ = Set.Define("VPUNPCKHQDQ", onZ)
	VPBLENDD    = Set.Define("VPBLENDD", asm.Takes(anyByte, yMem, y, toY).On(cpu.AVX2))
	VPBLENDMQ   = Set.Define("VPBLENDMQ", onZMasked)
)

// Comparisons and masks.
var (
	VPCMPEQD  = Set.Define("VPCMPEQD", onY)
	VPCMPEQQ  = Set.Define("VPCMPEQQ", onY)
	VPCMPGTQ  = Set.Define("VPCMPGTQ", onY)
	VPCMPUD   = Set.Define("VPCMPUD", asm.Takes(threeBits, zMem, z, toK))
	VPCMPUQ   = Set.Define("VPCMPUQ", asm.Takes(threeBits, zMem, z, toK))
	VPTESTMD  = Set.Define("VPTESTMD", asm.Takes(zMem, z, toK))
	VPTESTMQ  = Set.Define("VPTESTMQ", asm.Takes(zMem, z, toK))
	VPTESTNMQ = Set.Define("VPTESTNMQ", asm.Takes(zMem, z, toK))
	KMOVW     = Set.Define("KMOVW", asm.Takes(reg, toK))
	KXNORW    = Set.Define("KXNORW", asm.Takes(k, k, toK))
)
