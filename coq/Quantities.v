(** * Quantities, and their equations

    The value of an observable at a node is the sum, over the paths to the node, of weight times mean. The evidence
    claims a few such values, the quantities. The value of a quantity is what flows in along the edges, and what flows
    along an edge is the value at its source of the observable pulled back. That must be a combination of the source's
    quantities, so the quantities obey linear equations. This file forms them, and Values.v proves them. *)

From Coq Require Import Arith Bool NArith QArith List.
From Spoqpn Require Import Semantics Lists Surds Paulis Observables Programs Linear Graph.
Import ListNotations.
Open Scope nat_scope.

(** The observables of one node's quantities are in echelon form: each starts with a string of its own, whose
    coefficient is 1. Mostly that string is all. [margin_of] is the quantity's bound in Linear.v. *)
Record quantity := { site : nat; sought : observable; amount : surd; margin_of : Q }.

Definition leading (A : observable) : pstring := match A with [] => no_letters | t :: _ => fst t end.

(** A hash table of the numbered quantities, by node and leading string. *)
Record index := { size : nat; buckets : table (list (nat * quantity)) }.

Definition bucket (size n : nat) (P : pstring) : nat :=
  N.to_nat ((N.of_nat n * 7919 + fst P * 104729 + snd P * 31) mod (2 * N.of_nat size + 1)).

Definition index_of (quantities : list quantity) : index :=
  let size := length quantities in
  {| size := size;
     buckets := group_by (fun x => bucket size (site (snd x)) (leading (sought (snd x)))) (numbered quantities) |}.

Definition look_up (ix : index) (n : nat) (P : pstring) : option (nat * quantity) :=
  find (fun x => (site (snd x) =? n)
                 && match compare_strings P (leading (sought (snd x))) with Eq => true | _ => false end)
    (group (buckets ix) (bucket (size ix) n P)).

(** An observable as a combination of numbered quantities. *)
Definition expansion := list (nat * quantity * surd).

(** Writes A as a combination of the node's quantities, by clearing its leading string again and again. *)
Fixpoint eliminate (fuel : nat) (ix : index) (n : nat) (A : observable) : option expansion :=
  match A, fuel with
  | [], _ => Some []
  | _, O => None
  | (P, c) :: rest, S fuel =>
      do x <- look_up ix n P;
      match sought (snd x) with
      | (_, first) :: others =>
          check is_one first; do more <- eliminate fuel ix n (oplus (oopp (oscale c others)) rest);
          Some ((x, c) :: more)
      | [] => None
      end
  end.

Section Quantities.
Variables (m : model) (s : setting) (ix : index).

Definition express (n : nat) (A : observable) : option expansion :=
  do source <- get (node_table s) n; eliminate (size ix) ix n (prune (qubits m) (touched source) A).

(** The value of A at a node, by the claimed amounts. *)
Definition amount_at (n : nat) (A : observable) : option surd :=
  do parts <- express n A; Some (ssum (fun '(_, x, c) => stimes c (amount x)) parts).

(** A move of the node [source], some of whose branches go to the node [target]. *)
Record arc := { source : nat; move : firing; target : nat }.

Definition arcs_of (vertices : list vertex) : list arc :=
  flat_map (fun '(i, v) => flat_map (fun f => map (Build_arc i f) (ends f)) (firings v)) (numbered vertices).

Definition only_at (n : nat) (A : observable) (f : fate) : observable :=
  match f with Goes j => if j =? n then A else [] | _ => [] end.

Definition inflow (A : observable) (a : arc) : option (list (nat * surd)) :=
  do parts <- express (source a) (oscale (of_Q (share (move a))) (pull (only_at (target a) A) (unfolded (move a))));
  Some (map (fun '(j, _, c) => (j, c)) parts).

Definition equation_of (incoming : table (list arc)) (x : quantity) : option equation :=
  do inflows <- map_all (inflow (sought x)) (group incoming (site x));
  Some {| constant := if site x =? 0 then initial_value (qubits m) (sought x) else [];
          terms := concat inflows; solution := amount x; bound := margin_of x |}.

Definition check_quantities (rounds : nat) (vertices : list vertex) (quantities : list quantity) : bool :=
  match map_all (equation_of (group_by target (arcs_of vertices))) quantities with
  | Some equations => solved rounds equations
  | None => false
  end.
End Quantities.
