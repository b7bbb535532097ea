(** * The graph, and the check of one node's moves

    The evidence lists the nodes. A node holds no quantum state, only what all the runs that reach it have in common.
    [expand] works out which transitions must fire at a node, and checks that each branch of each leads to a node that
    fits it, unless it is out of scope or is said never to happen. Moves.v proves that. *)

From Coq Require Import Arith Bool NArith QArith String List.
From Spoqpn Require Import Semantics Lists Surds Known Observables Programs Resets.
From Spoqpn Require Import Dependence Events History Scope OnePath Control.
Import ListNotations.
Open Scope nat_scope.

(** Whether the runs of a node count, or why not. Counting.v checks it. *)
Inductive role := Counts (claimed : nat) | Unsettled (silent : nat) (square_root : observable) | Unfinished | Unasked.

(** An edge has a label, and the number of its target, or none if it is out of scope. *)
Definition edge := (string * option nat)%type.

Record node := {
  classical : control; past : history;
  touched : N;                     (* all other qubits are still |0> *)
  asleep : list nat;
  moves : list (nat * list edge);  (* the edges of each transition that is enabled and awake *)
  node_role : role }.

(** What becomes of a branch. That it never happens remains to be shown, from the values. *)
Inductive fate := Goes (target : nat) | Beyond | Never.

(** A checked move, with its transition's factor and its program unfolded. *)
Record firing := { mover : nat; share : Q; ends : list nat; unfolded : tree fate }.

(** A checked node. *)
Record vertex := { content : node; active : list rule; firings : list firing }.

(** What is worked out once for the whole graph. *)
Record setting := {
  rules : list rule; watch : list (list nat); surveyed : survey; radicands : list positive; node_table : table node }.

Section Graph.
Variables (m : model) (q : question).

Definition setting_of (watched : list (list nat)) (es : list event) (roots : list positive)
    (nodes : list node) : setting := {|
  rules := map rule_of (numbered (net m)); watch := watched; surveyed := survey_of m q es;
  radicands := roots; node_table := table_of nodes |}.

Definition wellformed : bool :=
  forallb (fun t => valid (qubits m) (effect t) && qpositive (prior t) && (0 <? length (from t))) (net m).

Section Check.
Variable s : setting.

Definition deep (n : node) : bool := match asked q with Depth d => events_in (past n) =? d | _ => false end.

(** The sleep set after a move: what slept before and the earlier moves, less all that depends on this one. *)
Definition sleepers (n : node) (enabled : list nat) (i : nat) : list nat :=
  filter (fun j => negb (ordered q (footprints (surveyed s)) i j)) (asleep n ++ earlier i enabled).

(** Checks all of an edge but the variables, and gives those that its target needs. *)
Definition check_edge (n : node) (r : rule) (sleeping : N) '((l, target) : edge) : option (string * known Z * fate) :=
  match target with
  | None => check beyond q (surveyed s) (past n) (number r) l; Some (l, variables (classical n), Beyond)
  | Some j =>
      do n' <- get (node_table s) j;
      check moves_tokens (watch s) (classical n) r (classical n')
        && advances q (footprints (surveyed s)) (catalogue (surveyed s)) (number r) l (past n) (past n')
        && subset (touched_after (effect (text r)) (touched n)) (touched n')
        && (set_of (asleep n') =? sleeping)%N;
      Some (l, variables (classical n'), Goes j)
  end.

(** The fate of the branches that leave the variables [k]: that of the first edge that fits them. *)
Definition fate_of (r : rule) (edges : list (string * known Z * fate)) (k : known Z) : option fate :=
  do l <- try_label m k (cases (text r));
  let takes '(l', needs, f) :=
    String.eqb l l' && match f with Goes _ => follows (initially m) Z.eqb needs k | _ => true end in
  Some match find takes edges with Some (_, f) => f | None => Never end.

Definition share_of (enabled : list rule) (r : rule) : Q :=
  if scheduled q then qtimes (prior (text r)) (/ fold_right (fun r total => qplus (prior (text r)) total) 0%Q enabled)
  else prior (text r).

Fixpoint without_repeats (l : list nat) : list nat :=
  match l with [] => [] | i :: rest => if member i rest then without_repeats rest else i :: without_repeats rest end.

Definition check_move (n : node) (enabled : list rule) (r : rule) : option firing :=
  let edges := entry (fun _ => []) (moves n) (number r) in
  do checked <- map_all (check_edge n r (set_of (sleepers n (map number enabled) (number r)))) edges;
  do t <- unfold (radicands s) (initially m) (fate_of r checked) (effect (text r)) (variables (classical n));
  Some {| mover := number r; share := share_of enabled r; unfolded := t;
          ends := without_repeats (flat_map (fun e => match snd e with Goes j => [j] | _ => [] end) checked) |}.

Definition expand (n : node) : option vertex :=
  do enabled <- enabled_rules m q (classical n) (deep n) (rules s);
  do fs <- map_all (check_move n enabled) (filter (fun r => negb (member (number r) (asleep n))) enabled);
  Some {| content := n; active := enabled; firings := fs |}.

(** Whether the first node fits the start. *)
Definition is_root (n : node) : bool :=
  (tokens (classical n) =? set_of [places m])%N && follows (initially m) Z.eqb (variables (classical n)) defaults
  && list_eqb Bool.eqb (has_fired (classical n)) (map (fun _ => false) (watch s))
  && match past n, asleep n with
     | {| seen := 0%N; events_in := 0; lost := 0%N; pasts := [] |}, [] => true
     | _, _ => false
     end.
End Check.
End Graph.
