(** * Exact arithmetic on sums of square roots

    The operations keep a surd in normal form: radicands ascend, and factors are reduced and not 0. With square-free
    radicands equal numbers are then equal lists. No lemma assumes this: it only makes the tests complete. *)

From Coq Require Import Bool Lia Lra QArith Qreals Reals List.
From Spoqpn Require Import Semantics Sums.
Import ListNotations.
Open Scope R_scope.

(** ** Rationals in lowest terms *)

Definition reduced (n : Z) (d : positive) : Q :=
  let g := Z.gcd n (Zpos d) in Qmake (n / g) (Z.to_pos (Zpos d / g)).
Definition qplus (x y : Q) : Q := reduced (Qnum x * Zpos (Qden y) + Qnum y * Zpos (Qden x)) (Qden x * Qden y).
Definition qtimes (x y : Q) : Q := reduced (Qnum x * Qnum y) (Qden x * Qden y).
Definition qzero (x : Q) : bool := (Qnum x =? 0)%Z.
Definition qpositive (x : Q) : bool := (0 <? Qnum x)%Z.

Lemma Q2R_0 : Q2R 0 = 0.
Proof. unfold Q2R. simpl. lra. Qed.

Lemma Q2R_1 : Q2R 1 = 1.
Proof. unfold Q2R. simpl. lra. Qed.

Lemma Q2R_reduced n d : Q2R (reduced n d) = Q2R (n # d).
Proof.
  apply Qeq_eqR. unfold reduced, Qeq. cbn [Qnum Qden].
  destruct (Z.gcd_divide_l n (Zpos d)) as [a A], (Z.gcd_divide_r n (Zpos d)) as [b B].
  pose proof (Z.gcd_nonneg n (Zpos d)). set (g := Z.gcd n (Zpos d)) in *. clearbody g.
  rewrite A, B, !Z.div_mul, Z2Pos.id by nia. ring.
Qed.

Lemma Q2R_qplus x y : Q2R (qplus x y) = Q2R x + Q2R y.
Proof. unfold qplus. rewrite Q2R_reduced. apply Q2R_plus. Qed.

Lemma Q2R_qtimes x y : Q2R (qtimes x y) = Q2R x * Q2R y.
Proof. unfold qtimes. rewrite Q2R_reduced. apply Q2R_mult. Qed.

Lemma qzero_sound x : qzero x = true -> Q2R x = 0.
Proof. unfold Q2R. intros ->%Z.eqb_eq. lra. Qed.

Lemma Qle_bool_spec x y : if Qle_bool x y then Q2R x <= Q2R y else Q2R y < Q2R x.
Proof.
  destruct (Qle_bool x y) eqn:E; [now apply Qle_Rle, Qle_bool_iff|].
  apply Qlt_Rlt, Qnot_le_lt. rewrite <- Qle_bool_iff. congruence.
Qed.

Lemma Qle_bool_sound x y : Qle_bool x y = true -> Q2R x <= Q2R y.
Proof. intros H. generalize (Qle_bool_spec x y). now rewrite H. Qed.

Lemma qpositive_spec x : if qpositive x then 0 < Q2R x else Q2R x <= 0.
Proof.
  rewrite <- Q2R_0. unfold qpositive.
  destruct (Z.ltb_spec 0 (Qnum x)); [apply Qlt_Rlt; unfold Qlt|apply Qle_Rle; unfold Qle]; simpl; lia.
Qed.

(** ** Sums and products *)

Definition radical (r : positive) : R := sqrt (IZR (Zpos r)).

Lemma radical_positive r : 0 < radical r.
Proof. now apply sqrt_lt_R0, IZR_lt. Qed.

Lemma radical_1 : radical 1 = 1.
Proof. apply sqrt_1. Qed.

Lemma radical_squared r : radical r * radical r = IZR (Zpos r).
Proof. now apply sqrt_sqrt, IZR_le. Qed.

Lemma real_nil : real [] = 0.
Proof. reflexivity. Qed.

Lemma real_cons x r s : real ((x, r) :: s) = Q2R x * radical r + real s.
Proof. reflexivity. Qed.

Arguments real : simpl never.

Definition monomial (x : Q) (r : positive) : surd := if qzero x then [] else [(reduced (Qnum x) (Qden x), r)].
Definition of_Q (x : Q) : surd := monomial x 1.
Definition one : surd := [(1%Q, 1%positive)].

Fixpoint add_term (x : Q) (r : positive) (s : surd) : surd :=
  match s with
  | [] => [(x, r)]
  | (y, r') :: rest =>
      if (r =? r')%positive then let z := qplus x y in if qzero z then rest else (z, r) :: rest
      else if (r <? r')%positive then (x, r) :: s else (y, r') :: add_term x r rest
  end.

Fixpoint splus (a b : surd) : surd := match a with [] => b | (x, r) :: a => add_term x r (splus a b) end.
Fixpoint sopp (a : surd) : surd := match a with [] => [] | (x, r) :: a => (Qopp x, r) :: sopp a end.
Definition sminus (a b : surd) : surd := splus a (sopp b).

(** [s] plus x√r times [b]. If g divides r and r', then √r √r' = g √(r/g · r'/g). *)
Fixpoint add_multiple (x : Q) (r : positive) (b s : surd) : surd :=
  match b with
  | [] => s
  | (y, r') :: b =>
      let s := add_multiple x r b s in
      if (r =? 1)%positive then add_term (qtimes x y) r' s
      else let g := Z.gcd (Zpos r) (Zpos r') in
           add_term (qtimes (Qmake (Qnum x * g) (Qden x)) y) (Z.to_pos (Zpos r / g * (Zpos r' / g))) s
  end.
Fixpoint stimes (a b : surd) : surd := match a with [] => [] | (x, r) :: a => add_multiple x r b (stimes a b) end.

Fixpoint ssum {A} (f : A -> surd) (l : list A) : surd := match l with [] => [] | a :: l => splus (f a) (ssum f l) end.

Lemma real_monomial x r : real (monomial x r) = Q2R x * radical r.
Proof.
  unfold monomial. destruct (qzero x) eqn:E; [rewrite (qzero_sound _ E)|rewrite real_cons, Q2R_reduced; destruct x].
  all: rewrite real_nil; simpl; ring.
Qed.

Lemma real_of_Q x : real (of_Q x) = Q2R x.
Proof. unfold of_Q. rewrite real_monomial, radical_1. ring. Qed.

Lemma real_one : real one = 1.
Proof. rewrite <- Q2R_1. exact (real_of_Q 1). Qed.

Lemma real_add_term x r s : real (add_term x r s) = Q2R x * radical r + real s.
Proof.
  induction s as [|[y r'] s IH]; simpl; [easy|]. destruct (Pos.eqb_spec r r') as [<-|_].
  - rewrite real_cons, <- Rplus_assoc, <- Rmult_plus_distr_r, <- Q2R_qplus.
    destruct (qzero _) eqn:E; [rewrite (qzero_sound _ E); ring|easy].
  - destruct (r <? r')%positive; rewrite !real_cons, ?IH; ring.
Qed.

Lemma real_plus a b : real (splus a b) = real a + real b.
Proof. induction a as [|[x r] a IH]; simpl; [rewrite real_nil|rewrite real_add_term, real_cons, IH]; ring. Qed.

Lemma real_opp a : real (sopp a) = - real a.
Proof. induction a as [|[x r] a IH]; simpl; [rewrite real_nil|rewrite !real_cons, Q2R_opp, IH]; ring. Qed.

Lemma real_minus a b : real (sminus a b) = real a - real b.
Proof. unfold sminus. now rewrite real_plus, real_opp. Qed.

Lemma radical_product r r' (g := Z.gcd (Zpos r) (Zpos r')) :
  radical r * radical r' = IZR g * radical (Z.to_pos (Zpos r / g * (Zpos r' / g))).
Proof.
  assert ((g | Zpos r) /\ (g | Zpos r') /\ 0 <= g)%Z as ([a A] & [b B] & G).
  { unfold g. auto using Z.gcd_divide_l, Z.gcd_divide_r, Z.gcd_nonneg. }
  clearbody g. assert (0 < g)%Z by (destruct g; lia). assert (0 < a /\ 0 < b)%Z as [? ?] by (split; nia).
  unfold radical. rewrite <- (sqrt_square (IZR g)), <- !sqrt_mult_alt, <- !mult_IZR; try now apply IZR_le.
  - rewrite A, B, !Z.div_mul, Z2Pos.id by lia. do 2 f_equal. ring.
  - apply Rle_0_sqr.
Qed.

Lemma real_add_multiple x r b s : real (add_multiple x r b s) = Q2R x * radical r * real b + real s.
Proof.
  induction b as [|[y r'] b IH]; cbn [add_multiple]; [rewrite real_nil; ring|].
  destruct (Pos.eqb_spec r 1) as [->|_]; rewrite real_add_term, real_cons, Q2R_qtimes, IH; [rewrite radical_1; ring|].
  transitivity (Q2R x * Q2R y * (radical r * radical r') + Q2R x * radical r * real b + real s); [|ring].
  rewrite radical_product. unfold Q2R. cbn [Qnum Qden]. rewrite mult_IZR. ring.
Qed.

Lemma real_times a b : real (stimes a b) = real a * real b.
Proof. induction a as [|[x r] a IH]; simpl; [rewrite real_nil|rewrite real_add_multiple, real_cons, IH]; ring. Qed.

Lemma real_ssum {A} (f : A -> surd) l : real (ssum f l) = sum (fun a => real (f a)) l.
Proof. induction l; simpl; [easy|]. now rewrite real_plus, IHl. Qed.

(** [autorewrite with real] turns arithmetic on surds into arithmetic on reals. *)
#[export] Hint Rewrite real_nil real_one real_of_Q real_plus real_opp real_minus real_times @real_ssum : real.

(** ** Equality *)

Definition is_zero (a : surd) : bool := match a with [] => true | _ => false end.

Fixpoint seqb (a b : surd) : bool :=
  match a, b with
  | [], [] => true
  | (x, r) :: a, (y, r') :: b => (Qnum x =? Qnum y)%Z && (Qden x =? Qden y)%positive && (r =? r')%positive && seqb a b
  | _, _ => false
  end.

Definition is_one (a : surd) : bool := seqb a one.

Lemma is_zero_sound a : is_zero a = true -> real a = 0.
Proof. now destruct a. Qed.

Lemma seqb_eq a : forall b, seqb a b = true -> a = b.
Proof.
  induction a as [|[[n d] r] a IH]; intros [|[[n' d'] r'] b]; try easy. simpl.
  rewrite !andb_true_iff, Z.eqb_eq, !Pos.eqb_eq. now intros [[[-> ->] ->] ->%IH].
Qed.

Lemma seqb_sound a b : seqb a b = true -> real a = real b.
Proof. now intros ->%seqb_eq. Qed.

Lemma is_one_sound a : is_one a = true -> real a = 1.
Proof. intros ->%seqb_eq. apply real_one. Qed.

(** ** Signs *)

(** A rational that is at most [a], from its roots rounded to multiples of 1/unit. *)
Fixpoint below (unit : positive) (a : surd) : Q :=
  match a with
  | [] => 0
  | (x, r) :: a =>
      let floor := Z.sqrt (Zpos (r * (unit * unit))) in
      qplus (Qmult x (Qmake (if qpositive x then floor else floor + 1) unit)) (below unit a)
  end.

Fixpoint narrow (tries : nat) (unit : positive) (a : surd) : bool :=
  match tries with
  | O => false
  | S tries =>
      if qpositive (below unit a) then true
      else if qpositive (below unit (sopp a)) then false else narrow tries (unit * unit) a
  end.

(** The last try has 131,072 binary digits. *)
Definition is_positive (a : surd) : bool :=
  match a with [] => false | [(x, _)] => qpositive x | _ => narrow 13 4294967296 a end.
Definition nonneg (a : surd) : bool := is_zero a || is_positive a.
Definition sleb (a b : surd) : bool := nonneg (sminus b a).
Definition sltb (a b : surd) : bool := is_positive (sminus b a).

(** The absolute value, or more if the sign cannot be told. *)
Definition magnitude (a : surd) : surd :=
  if nonneg a then a else if nonneg (sopp a) then sopp a else splus one (stimes a a).

Lemma radical_between r unit (floor := Z.sqrt (Zpos (r * (unit * unit)))) :
  Q2R (floor # unit) <= radical r <= Q2R (floor + 1 # unit).
Proof.
  assert (0 <= floor /\ floor * floor <= Zpos (r * (unit * unit)) <= (floor + 1) * (floor + 1))%Z as (F & L & U).
  { split; [apply Z.sqrt_nonneg|]. pose proof (Z.sqrt_spec (Zpos (r * (unit * unit)))) as S. cbv zeta in S. lia. }
  clearbody floor. apply IZR_le in F, L, U. unfold Q2R. cbn [Qnum Qden].
  rewrite !Pos2Z.inj_mul, !mult_IZR, <- (radical_squared r) in *. rewrite plus_IZR in *.
  assert (0 < IZR (Zpos unit)) as K by now apply IZR_lt. pose proof (radical_positive r).
  assert (0 < radical r * IZR (Zpos unit)) by now apply Rmult_lt_0_compat.
  split; apply (Rmult_le_reg_r _ _ _ K); rewrite Rmult_assoc, Rinv_l, Rmult_1_r by lra.
  all: apply Rsqr_incr_0_var; unfold Rsqr; lra.
Qed.

Lemma below_sound unit a : Q2R (below unit a) <= real a.
Proof.
  induction a as [|[x r] a IH]; cbn [below]; [rewrite Q2R_0, real_nil; lra|].
  rewrite Q2R_qplus, Q2R_mult, real_cons. apply Rplus_le_compat; [|easy].
  destruct (radical_between r unit). generalize (qpositive_spec x). destruct (qpositive x); intros.
  - apply Rmult_le_compat_l; lra.
  - now apply Rmult_le_compat_neg_l.
Qed.

Lemma narrow_sound tries a : forall unit, narrow tries unit a = true -> 0 < real a.
Proof.
  induction tries; simpl; intros unit; [easy|]. generalize (qpositive_spec (below unit a)), (below_sound unit a).
  destruct (qpositive (below unit a)); [lra|]. destruct (qpositive _); [easy|eauto].
Qed.

Lemma is_positive_sound a : is_positive a = true -> 0 < real a.
Proof.
  destruct a as [|[x r] [|]]; [easy| |apply narrow_sound]. simpl. intros H.
  rewrite real_cons, real_nil, Rplus_0_r. apply Rmult_lt_0_compat; [|apply radical_positive].
  generalize (qpositive_spec x). now rewrite H.
Qed.

Lemma nonneg_sound a : nonneg a = true -> 0 <= real a.
Proof. intros [H%is_zero_sound|H%is_positive_sound]%orb_true_iff; lra. Qed.

Lemma sleb_sound a b : sleb a b = true -> real a <= real b.
Proof. intros H%nonneg_sound. rewrite real_minus in H. lra. Qed.

Lemma sltb_sound a b : sltb a b = true -> real a < real b.
Proof. intros H%is_positive_sound. rewrite real_minus in H. lra. Qed.

Lemma magnitude_sound a : Rabs (real a) <= real (magnitude a).
Proof.
  apply Rabs_le. unfold magnitude. destruct (nonneg a) eqn:P; [apply nonneg_sound in P; lra|].
  destruct (nonneg (sopp a)) eqn:N; [apply nonneg_sound in N|]; autorewrite with real in *; [lra|nra].
Qed.

(** ** Square roots of rationals *)

(** √(n/d) is k/d √r if nd = k²r. To find r takes factoring, so the evidence lists the radicands above 1. *)
Definition root (roots : list positive) (x : Q) : option surd :=
  let square := (Qnum x * Zpos (Qden x))%Z in
  let k r := Z.sqrt (square / Zpos r) in
  option_map (fun r => monomial (k r # Qden x) r)
    (find (fun r => k r * k r * Zpos r =? square)%Z (1%positive :: roots)).

Lemma root_sound roots x s : root roots x = Some s -> 0 <= Q2R x /\ real s = sqrt (Q2R x).
Proof.
  unfold root. destruct (find _ _) as [r|] eqn:E; [intros [= <-]|easy]. apply find_some in E as [_ E%Z.eqb_eq].
  pose proof (Z.sqrt_nonneg (Qnum x * Zpos (Qden x) / Zpos r)) as K. set (k := Z.sqrt _) in *. clearbody k.
  rewrite real_monomial. set (y := Q2R (k # Qden x) * radical r).
  assert (Q2R x = y * y) as ->.
  { transitivity (Q2R ((k # Qden x) * (k # Qden x) * inject_Z (Zpos r))).
    - apply Qeq_eqR. unfold Qeq. cbn [Qnum Qden Qmult inject_Z]. rewrite E. lia.
    - rewrite !Q2R_mult. unfold Q2R at 3. cbn [Qnum Qden inject_Z]. rewrite <- radical_squared. unfold y. field. }
  split; [apply Rle_0_sqr|]. symmetry. apply sqrt_square, Rmult_le_pos; [|apply Rlt_le, radical_positive].
  rewrite <- Q2R_0. apply Qle_Rle. unfold Qle. simpl. lia.
Qed.
