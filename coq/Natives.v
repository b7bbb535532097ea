(** * The operations that Python does for the kernel

    This table is trusted. nat, positive, N and Z become Python's integers, and strings become bytes. Operations whose
    cost can grow are in the auditor's kernel/native.py, which charges for them. Samples.v tests each against Coq's. *)

From Coq Require Import Arith Ascii Extraction NArith String ZArith.

Extraction Language JSON.
Set Extraction KeepSingleton.
Extract Inductive sumbool => "bool" ["True" "False"].

Extract Inlined Constant Init.Nat.add => "{0} + {1}".
Extract Inlined Constant Init.Nat.sub => "max({0} - {1}, 0)".
Extract Inlined Constant Init.Nat.mul => "native.times({0}, {1})".
Extract Inlined Constant Nat.eqb => "{0} == {1}".
Extract Inlined Constant Nat.leb => "{0} <= {1}".
Extract Inlined Constant Nat.ltb => "{0} < {1}".
Extract Inlined Constant Nat.odd => "{0} & 1 == 1".
Extract Inlined Constant Nat.div2 => "{0} >> 1".

Extract Inlined Constant Pos.of_succ_nat => "{0} + 1".
Extract Inlined Constant Pos.mul => "native.times({0}, {1})".
Extract Inlined Constant Pos.eqb => "{0} == {1}".
Extract Inlined Constant Pos.ltb => "{0} < {1}".

Extract Inlined Constant N.of_nat => "{0}".
Extract Inlined Constant N.to_nat => "{0}".
Extract Inlined Constant N.add => "native.plus({0}, {1})".
Extract Inlined Constant N.mul => "native.times({0}, {1})".
Extract Inlined Constant N.modulo => "native.remainder({0}, {1})".
Extract Inlined Constant N.eqb => "{0} == {1}".
Extract Inlined Constant N.ltb => "{0} < {1}".
Extract Inlined Constant N.compare => "native.compare({0}, {1})".
Extract Inlined Constant N.log2 => "max(int.bit_length({0}) - 1, 0)".
Extract Inlined Constant N.land => "{0} & {1}".
Extract Inlined Constant N.lor => "{0} | {1}".
Extract Inlined Constant N.lxor => "{0} ^ {1}".
Extract Inlined Constant N.ldiff => "{0} & ~{1}".
Extract Inlined Constant N.testbit => "{0} >> {1} & 1 == 1".
Extract Inlined Constant N.setbit => "{0} | native.shifted(1, {1})".
Extract Inlined Constant N.clearbit => "{0} & ~native.shifted(1, {1})".
Extract Inlined Constant N.ones => "native.shifted(1, {0}) - 1".
Extract Inlined Constant N.shiftl => "native.shifted({0}, {1})".
Extract Inlined Constant N.shiftr => "{0} >> {1}".

Extract Inlined Constant Z.add => "native.plus({0}, {1})".
Extract Inlined Constant Z.sub => "native.plus({0}, -{1})".
Extract Inlined Constant Z.opp => "-{0}".
Extract Inlined Constant Z.mul => "native.times({0}, {1})".
Extract Inlined Constant Z.div => "native.quotient({0}, {1})".
Extract Inlined Constant Z.modulo => "native.remainder({0}, {1})".
Extract Inlined Constant Z.gcd => "native.gcd({0}, {1})".
Extract Inlined Constant Z.sqrt => "native.root({0})".
Extract Inlined Constant Z.compare => "native.compare({0}, {1})".
Extract Inlined Constant Z.eqb => "{0} == {1}".
Extract Inlined Constant Z.leb => "{0} <= {1}".
Extract Inlined Constant Z.ltb => "{0} < {1}".

Extract Inlined Constant N_of_ascii => "{0}".
Extract Inlined Constant String.eqb => "{0} == {1}".
Extract Inlined Constant String.append => "native.joined({0}, {1})".
