(** * Which nodes count, and what the attacker reads there

    With the values at hand, this file checks that the branches left out never happen, checks each node's role, and
    makes a row of the ledger for each node that counts. Accounts.v proves it. *)

From Coq Require Import Arith Bool NArith ZArith String List.
From Spoqpn Require Import Semantics Lists Surds Known Observables Controlled Programs.
From Spoqpn Require Import History Scope Control Graph Quantities Ledger.
Import ListNotations.
Open Scope nat_scope.

(** A set of events, of which [sighted] has the members and their number, and the claimed observation that it is. *)
Record sighting := { sighted : history; position : nat }.

(** The observable whose mean is the probability of the branches that pass a test. *)
Definition probability_of {A} (test : A -> bool) (t : tree A) : observable :=
  pull (fun a => if test a then unit_observable else []) t.

Section Roles.
Variables (m : model) (q : question) (s : setting) (ix : index).

Definition vanishes (n : nat) (A : observable) : bool :=
  match amount_at m s ix n A with Some x => is_zero x | None => false end.

Definition never_happens (n : nat) (f : firing) : bool :=
  vanishes n (probability_of (fun a => match a with Never => true | _ => false end) (unfolded f)).

(** ** Silence *)

Definition silence (n : node) (r : rule) : option observable :=
  let is_silent k := do l <- try_label m k (cases (text r)); Some (String.eqb l "") in
  do t <- unfold (radicands s) (initially m) is_silent (effect (text r)) (variables (classical n));
  Some (probability_of (fun silent => silent) t).

(** Whether the rule has a silent branch in every state: it has no label, or its silence less a square is dominant. *)
Definition surely_silent (n : node) (r : rule) (root : observable) : bool :=
  if has_label (text r) then
    match silence n r with
    | Some E => dominant (prune (qubits m) (touched n) (oplus E (oopp (square (qubits m) root))))
    | None => false
    end
  else true.

Definition never_silent (i : nat) (n : node) (r : rule) : bool :=
  match silence n r with Some E => vanishes i E | None => false end.

(** Whether the question wants runs to go on from here. *)
Definition goes_on (v : vertex) : bool :=
  match active v with [] => false | _ => scheduled q || finished q && negb (deep q (content v)) end.

(** ** Rows *)

Definition try_ending (n : control) : option ending :=
  let value e := do z <- try_evaluate (try_fact m (watch s) n) e; Some (is_true z) in
  do b <- value (secret m);
  do bs <- map_all (fun '(e, given) => do x <- value e; do y <- value given; Some (x, y)) (probabilities q);
  do zs <- map_all (recall (initially m) (variables n)) (identify q);
  Some {| is_secret := b; conditions := bs; joint_value := zs |}.

(** A word, as its letters with their registers, and the observable that its qubits read before the masks. *)
Definition probe := (list (register * letter) * observable)%type.

Definition probe_of (P : word) : option probe :=
  let letters := combine (attacker m) P in
  do A <- masked_observable (radicands s) m q
    (flat_map (fun x => match x with (Qubit k, l) => [(k, l)] | _ => [] end) letters);
  Some (letters, A).

(** What the attacker's bits make of the observable A. *)
Fixpoint with_bits (k : known Z) (letters : list (register * letter)) (A : observable) : option observable :=
  match letters with
  | [] => Some A
  | (Qubit _, _) :: rest | (Bit _, I_) :: rest => with_bits k rest A
  | (Bit b, Z_) :: rest => do z <- recall (initially m) k b; with_bits k rest (if is_true z then oopp A else A)
  | _ => Some []
  end.

Definition read (i : nat) (n : node) '((letters, A) : probe) : option surd :=
  do B <- with_bits (variables (classical n)) letters A; amount_at m s ix i B.

Definition check_sighting (ds : table diagram) (x : sighting) : bool :=
  match get ds (position x), is_asked q (surveyed s) (sighted x) with
  | Some d, Some true => shows_diagram (surveyed s) (seen (sighted x)) d
  | _, _ => false
  end.

(** Checks a node's role, and gives its row if it counts. *)
Definition check_role (sightings : table sighting) (probes : list probe) (i : nat) (v : vertex) : option (option row) :=
  let n := content v in
  match node_role n with
  | Counts k =>
      do x <- get sightings k;
      check (seen (past n) =? seen (sighted x))%N && (events_in (past n) =? events_in (sighted x));
      check negb (goes_on v) && forallb (never_silent i n) (active v);
      do e <- try_ending (classical n); do values <- map_all (read i n) probes;
      Some (Some {| shown := position x; row_ending := e; readings := values |})
  | Unsettled t root =>
      do r <- find (fun r => number r =? t) (active v); check surely_silent n r root; Some None
  | Unfinished => check goes_on v; Some None
  | Unasked => do asked <- is_asked q (surveyed s) (past n); check negb asked; Some None
  end.

(** The ledger, with the entry of each node: a row or none. *)
Definition ledger (ds : list diagram) (sightings : list sighting) (vertices : list vertex) :
  option (list (option row)) :=
  check forallb (check_sighting (table_of ds)) sightings;
  check forallb (fun '(i, v) => forallb (never_happens i) (firings v)) (numbered vertices);
  do probes <- map_all probe_of (words m);
  let table := table_of sightings in
  map_all (fun '(i, v) => check_role table probes i v) (numbered vertices).
End Roles.

Definition rows_of (entries : list (option row)) : list row :=
  flat_map (fun e => match e with Some r => [r] | None => [] end) entries.
