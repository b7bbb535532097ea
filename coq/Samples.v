(** * Samples of the operations in Natives.v, and of the forms that the printer handles

    [recomputed] is extracted as code, and [computed] as the values that Coq finds for it. A test compares the two. *)

From Coq Require Import Arith Ascii DecimalString NArith String ZArith List.
From Spoqpn Require Import Natives.
Import ListNotations.

Definition grid {A B C} (f : A -> B -> C) (l : list A) (l' : list B) := map (fun a => map (f a) l') l.
Definition each {A C} (l : list A) (fs : list (A -> C)) := grid (fun f a => f a) fs l.
Definition pairs {A B C} (l : list A) (l' : list B) (fs : list (A -> B -> C)) := map (fun f => grid f l l') fs.

Definition nats := [0; 1; 2; 7; 12].
Definition positives := [1; 2; 7; 18446744073709551629]%positive.
Definition naturals := [0; 1; 6; 13; 18446744073709551629]%N.
Definition positions := [0; 1; 2; 64; 70]%N.
Definition integers := [0; 1; -1; 6; -9; 16; 18446744073709551630; -4294967299]%Z.
Definition texts := [""; "a"; "ab"; "é"]%string.

(** A closure made in one round of a loop, and a match on each kind of number. *)
Fixpoint adders (n : nat) (made : list (nat -> nat)) :=
  match n with O => made | S k => adders k (Init.Nat.add n :: made) end.
Fixpoint digits (p : positive) := match p with xH => [true] | xO p => false :: digits p | xI p => true :: digits p end.
Definition parts (z : Z) :=
  match z with Z0 => None | Zpos p => Some (true, digits p) | Zneg p => Some (false, digits p) end.

Definition recomputed (_ : unit) := (
  (pairs nats nats [Init.Nat.add; Init.Nat.sub; Init.Nat.mul], pairs nats nats [Nat.eqb; Nat.leb; Nat.ltb],
   map Nat.odd nats, map Nat.div2 nats, map Pos.of_succ_nat nats, map N.of_nat nats, map N.to_nat positions),
  (grid Pos.mul positives positives, pairs positives positives [Pos.eqb; Pos.ltb]),
  (pairs naturals naturals [N.add; N.mul; N.modulo; N.land; N.lor; N.lxor; N.ldiff],
   pairs naturals naturals [N.eqb; N.ltb],
   pairs naturals positions [N.setbit; N.clearbit; N.shiftl; N.shiftr], grid N.testbit naturals positions,
   grid N.compare naturals naturals, map N.log2 naturals, map N.ones positions),
  (pairs integers integers [Z.add; Z.sub; Z.mul; Z.div; Z.modulo; Z.gcd], pairs integers integers [Z.eqb; Z.leb; Z.ltb],
   grid Z.compare integers integers, each integers [Z.opp; Z.sqrt]),
  (grid String.eqb texts texts, grid String.append texts texts, map (map N_of_ascii) (map list_ascii_of_string texts),
   map (fun z => NilZero.string_of_int (Z.to_int z)) [0; 10; -35]%Z, grid Ascii.eqb ["a"; "c"]%char ["a"; "q"]%char),
  (each nats (adders 3 []), map parts [0; 6; -9]%Z)).

Definition computed := Eval vm_compute in recomputed tt.

Extraction "samples.json" recomputed computed.
