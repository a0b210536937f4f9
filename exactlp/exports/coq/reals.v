Module OverR.
Import Checker.
Local Open Scope R_scope.

(* The same data, read over R. The same tests decide. *)

Definition real q := match Qden q with xH => IZR (Qnum q) | d => IZR (Qnum q) / IZR (Zpos d) end.
Definition vector (l : list R) (i : nat) := nth i l 0.

Lemma real_rational q : real q = Q2R q.
Proof. destruct q as [n [d|d|]]; try reflexivity. unfold real, Q2R. simpl. field. Qed.

Fixpoint value (x : nat -> R) e :=
  match e with
  | Const q => real q | Var i => x i | Times q e => real q * value x e | Opp e => - value x e
  | Plus a b => value x a + value x b | Minus a b => value x a - value x b
  end.
Definition related r (a b : R) :=
  match r with GE => a >= b | GT => a > b | EQ => a = b | LE => a <= b | LT => a < b end.
Definition holds x c := let 'Cond r e b := c in related r (value x e) (real b).
Fixpoint all x cs :=
  match cs with [] => True | [c] => holds x c | c :: cs => holds x c /\ all x cs end.
Definition signed r g := match r with GE | LE => 0 <= g | GT | LT => 0 < g | EQ => g = 0 end.

Lemma all_cons x c cs : all x (c :: cs) <-> holds x c /\ all x cs.
Proof. destruct cs; simpl; tauto. Qed.

(* A rational point is a real one. *)

Definition lifted (x : nat -> Q) i := Q2R (x i).

Lemma value_lifted x e : value (lifted x) e = Q2R (Checker.value x e).
Proof.
  induction e; simpl; rewrite ?real_rational, ?Q2R_mult, ?Q2R_opp, ?Q2R_plus, ?Q2R_minus,
    ?IHe, ?IHe1, ?IHe2; reflexivity.
Qed.

Lemma related_lifted r a b : related r (Q2R a) (Q2R b) <-> Checker.related r a b.
Proof.
  destruct r; simpl; split; intro H;
    auto using Rle_Qle, Rlt_Qlt, eqR_Qeq, Qle_Rle, Qlt_Rlt, Qeq_eqR, Rge_le, Rle_ge.
  exact (Qlt_Rlt _ _ H).
Qed.

Lemma all_lifted x cs : all (lifted x) cs <-> Checker.all x cs.
Proof.
  induction cs as [|[r e b] cs IH]; [reflexivity|]. rewrite all_cons, Checker.all_cons, IH.
  unfold holds. rewrite value_lifted, real_rational, related_lifted. reflexivity.
Qed.

Lemma by_point cs p : satisfies p cs = true -> exists x, all x cs.
Proof. intros [x H]%by_point. exists (lifted x). apply all_lifted, H. Qed.

Lemma by_common_point cs more p :
  satisfies p cs && satisfies p more = true -> exists x, all x cs /\ all x more.
Proof. intros [x H]%by_common_point. exists (lifted x). rewrite !all_lifted. exact H. Qed.

Lemma by_counterexample cs goal p :
  satisfies p cs && negb (satisfies p goal) = true -> exists x, all x cs /\ ~ all x goal.
Proof. intros [x H]%by_counterexample. exists (lifted x). rewrite !all_lifted. exact H. Qed.

Lemma rational_between a b : a < b -> exists q, a < Q2R q < b.
Proof.
  intro L. assert (G : 0 < / (b - a)) by (apply Rinv_0_lt_compat; lra).
  destruct (archimed (/ (b - a))) as [N _]. destruct (up (/ (b - a))) as [|n|n].
  - lra.
  - destruct (archimed (a * IZR (Zpos n))) as [A B]. exists (up (a * IZR (Zpos n)) # n).
    assert (W : / (b - a) * (b - a) = 1) by (field; lra). unfold Q2R. simpl.
    split; apply (Rmult_lt_reg_r (IZR (Zpos n))); rewrite ?Rmult_assoc, ?Rinv_l; nra.
  - generalize (IZR_lt _ _ (Pos2Z.neg_is_neg n)). lra.
Qed.

Lemma by_limit cs r e v p d :
  satisfies p cs && leads 1 d cs && strict r && Qeq_bool (compute 1 d e) v = true ->
  forall b, related r (real v) b -> exists x, all x cs /\ related r (value x e) b.
Proof.
  intros C b B. rewrite real_rational in B.
  assert (exists q, related r (Q2R v) (Q2R q) /\ (related r (Q2R q) b)) as (q & V & W).
  { destruct r; rewrite ?andb_false_r in C; try discriminate C;
      destruct (rational_between _ _ B) as [q M]; exists q; simpl; lra. }
  destruct (by_limit _ _ _ _ _ _ C q (proj1 (related_lifted _ _ _) V)) as (x & H & G).
  exists (lifted x). rewrite all_lifted, value_lifted. apply related_lifted in G.
  split; [exact H | destruct r; simpl in *; lra].
Qed.

Lemma by_ray cs r e p d :
  satisfies p cs && leads 0 d cs && strict r && test r (sign r * compute 0 d e)%Q = true ->
  forall b, exists x, all x cs /\ related r (value x e) b.
Proof.
  intros C b. assert (exists q, related r (Q2R q) b) as [q W].
  { destruct r; rewrite ?andb_false_r in C; try discriminate C;
      [destruct (rational_between b (b + 1)) as [q M] | destruct (rational_between (b - 1) b) as [q M]];
      try lra; exists q; simpl; lra. }
  destruct (by_ray _ _ _ _ _ C q) as (x & H & G).
  exists (lifted x). rewrite all_lifted, value_lifted. apply related_lifted in G.
  split; [exact H | destruct r; simpl in *; lra].
Qed.

(* A sum of multiples bounds every real solution too. *)

Lemma real_0 : Q2R 0 = 0. Proof. exact (eq_sym (real_rational 0)). Qed.
Lemma real_1 : Q2R 1 = 1. Proof. exact (eq_sym (real_rational 1)). Qed.

Lemma test_signed r g : test r g = true -> signed r (Q2R g).
Proof.
  intros H%test_signed.
  destruct r; simpl in *; rewrite <- real_0; auto using Qle_Rle, Qlt_Rlt, Qeq_eqR.
Qed.

Lemma holds_signed x c : holds x c <-> signed (kind c) (value x (slack c)).
Proof. destruct c as [[] e b]; simpl; unfold real at 2; simpl; lra. Qed.

Fixpoint dot (f : list Q) (x : nat -> R) :=
  match f with [] => 0 | a :: f => Q2R a * x O + dot f (fun i => x (S i)) end.

Lemma dot_bump i w : forall f x, dot (bump i w f) x = Q2R w * x i + dot f x.
Proof.
  induction i; intros [|a f] x; cbn [bump dot hd tl];
    rewrite ?(Qeq_eqR _ _ (add_plus _ _)), ?Q2R_plus, ?IHi, ?real_0; cbn [dot]; ring.
Qed.

Lemma dot_collect x e (y := fun i => match i with O => 1 | S i => x i end) :
  forall w f, dot (collect w e f) y = Q2R w * value x e + dot f y.
Proof.
  induction e; intros; cbn [collect value];
    rewrite ?dot_bump, ?IHe, ?IHe1, ?IHe2, ?Q2R_mult, ?Q2R_opp, ?real_rational; simpl; ring.
Qed.

Lemma dot_zero f : forallb (test EQ) f = true -> forall x, dot f x = 0.
Proof.
  induction f as [|a f IH]; [reflexivity|]. intros [A%test_signed F]%andb_prop x.
  simpl in *. rewrite A, (IH F). ring.
Qed.

Lemma constant_signed r e x : is_constant r e = true -> signed r (value x e).
Proof.
  intros [A%test_signed F]%andb_prop. generalize (dot_collect x e 1%Q []).
  cbn [dot]. rewrite real_1, Rplus_0_r, Rmult_1_l. intros <-.
  destruct (collect 1 e []); [cbn [dot]; rewrite <- real_0; exact A|].
  cbn [dot]. rewrite (dot_zero _ F), Rplus_0_r, Rmult_1_r. exact A.
Qed.

Lemma pick_holds x cs : all x cs -> forall i, holds x (pick cs i).
Proof.
  induction cs as [|c cs IH]; [intros _ [|i]; reflexivity|].
  intros [C M]%all_cons [|i]; [exact C | exact (IH M i)].
Qed.

Lemma sum_signed x cs ms : all x cs -> forallb (admissible cs) ms = true ->
  signed (if existsb (fun m => strict (kind_of cs m)) ms then GT else GE) (value x (sum cs ms)).
Proof.
  intro H. induction ms as [|[i w] ms IH]; [intros _; exact (Rle_refl 0)|].
  intros [W M%IH]%andb_prop. generalize (proj1 (holds_signed _ _) (pick_holds _ _ H i)).
  change (value x (sum cs (By i w :: ms)))
    with (real w * value x (slack (pick cs i)) + value x (sum cs ms)).
  cbn [existsb]. unfold kind_of at 1. unfold admissible in W. rewrite real_rational.
  destruct (kind (pick cs i)), (existsb _ ms); try apply (test_signed GT) in W;
    cbn [signed strict orb] in *; nra.
Qed.

Lemma follows_holds x cs ms c :
  all x cs -> kind c <> EQ -> follows cs ms c = true -> holds x c.
Proof.
  intros H K [A%(sum_signed x _ _ H) F]%andb_prop. apply holds_signed.
  destruct (kind c), (existsb _ ms); try destruct (K eq_refl);
    apply (constant_signed _ _ x) in F; cbn [signed value] in *; lra.
Qed.

Lemma proves_holds x cs p c : all x cs -> kind c <> EQ -> proves cs p c = true -> holds x c.
Proof.
  destruct p as [k ms], c as [r e b]. intros H K [P%test_signed F]%andb_prop.
  pose proof (follows_holds x cs ms (Cond r (Times k e) (k * b)) H K F) as G.
  cbn [holds value signed] in *. rewrite !real_rational, ?Q2R_mult in *.
  destruct r; simpl in *; nra.
Qed.

Lemma by_multipliers cs goal proofs :
  entails cs goal proofs = true -> forall x, all x cs -> all x goal.
Proof.
  intros E x H. revert proofs E. induction goal as [|[r e b] goal IH]; [reflexivity|].
  intros [|p proofs]; destruct r; try discriminate.
  3: destruct proofs as [|q proofs]; [discriminate|].
  all: intros [F M%IH]%andb_prop; apply all_cons; refine (conj _ M).
  3: apply andb_prop in F as [F G]; apply Rle_antisym.
  3: refine (proves_holds x _ _ _ H _ G); discriminate.
  3: apply Rge_le.
  all: refine (proves_holds x _ _ _ H _ F); discriminate.
Qed.

Lemma by_contradiction cs ms : follows cs ms (Cond GT (Const 0) 0) = true -> forall x, ~ all x cs.
Proof. intros F x H. refine (Rlt_irrefl 0 (follows_holds x _ _ _ H _ F)). discriminate. Qed.

Fixpoint predicate n : Type := match n with O => Prop | S n => R -> predicate n end.
Fixpoint some n : predicate n -> Prop :=
  match n with O => fun P => P | S n => fun P => exists a, some n (P a) end.
Fixpoint true_of n (x : nat -> R) : predicate n -> Prop :=
  match n with O => fun P => P | S n => fun P => true_of n (fun i => x (S i)) (P (x O)) end.

Lemma witnesses n : forall x P, true_of n x P -> some n P.
Proof. induction n; intros x P H; [exact H | exists (x O); exact (IHn _ _ H)]. Qed.

End OverR.
