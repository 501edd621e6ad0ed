# The field of a proof system, with the extension that its challenges come from.
modulus: koalabear
word_size: 32
api: [Add, Sub, SetUint64]
extensions:
  E4: [u^2 - 3, v^2 - u]
