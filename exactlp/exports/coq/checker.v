Module Checker.
Local Open Scope Q_scope.

(* Conditions as data. [all x cs] unfolds to the very text of part 1. *)

Inductive expr :=
  | Const (q : Q) | Var (i : nat) | Times (q : Q) (e : expr)
  | Opp (e : expr) | Plus (a b : expr) | Minus (a b : expr).
Inductive relation := GE | GT | EQ | LE | LT.
Inductive condition := Cond (r : relation) (e : expr) (b : Q).

Declare Scope data_scope.
Delimit Scope data_scope with data.
Bind Scope data_scope with expr.
Infix "*" := Times : data_scope.
Infix "+" := Plus : data_scope.
Infix "-" := Minus : data_scope.
Notation "- e" := (Opp e) : data_scope.

Definition vector (l : list Q) (i : nat) := nth i l 0.

Fixpoint value (x : nat -> Q) e :=
  match e with
  | Const q => q | Var i => x i | Times q e => q * value x e | Opp e => - value x e
  | Plus a b => value x a + value x b | Minus a b => value x a - value x b
  end.
Definition related r (a b : Q) :=
  match r with GE => a >= b | GT => a > b | EQ => a == b | LE => a <= b | LT => a < b end.
Definition holds x c := let 'Cond r e b := c in related r (value x e) b.
Fixpoint all x cs :=
  match cs with [] => True | [c] => holds x c | c :: cs => holds x c /\ all x cs end.

Lemma all_cons x c cs : all x (c :: cs) <-> holds x c /\ all x cs.
Proof.
  destruct cs; [|reflexivity]. split; [exact (fun H => conj H I) | exact (@proj1 _ _)].
Qed.

(* A condition holds when its slack has the right sign. *)

Definition sign r := match r with LE | LT => -1 | _ => 1 end.
Definition slack c := let 'Cond r e b := c in Times (sign r) (Minus e (Const b)).
Definition kind c := let 'Cond r _ _ := c in r.
Definition signed r g := match r with GE | LE => 0 <= g | GT | LT => 0 < g | EQ => g == 0 end.
Definition test r g :=
  match r with GE | LE => 0 <=? Qnum g | GT | LT => 0 <? Qnum g | EQ => Qnum g =? 0 end%Z.
Definition strict r := match r with GT | LT => true | _ => false end.
Definition weak r := match r with EQ => EQ | _ => GE end.

Local Instance signed_proper r : Proper (Qeq ==> iff) (signed r).
Proof. intros a b E. destruct r; simpl; rewrite E; reflexivity. Qed.

Lemma test_signed r g : test r g = true <-> signed r g.
Proof.
  destruct r; unfold test, signed, Qle, Qlt, Qeq; simpl; rewrite Z.mul_1_r;
    [apply Z.leb_le | apply Z.ltb_lt | apply Z.eqb_eq | apply Z.leb_le | apply Z.ltb_lt].
Qed.

Lemma related_signed r a b : related r a b <-> signed r (sign r * (a - b)).
Proof.
  assert (up : 1 * (a - b) == a + - b) by ring.
  assert (down : -1 * (a - b) == b + - a) by ring.
  destruct r; simpl; rewrite ?up, ?down;
    [apply Qle_minus_iff | apply Qlt_minus_iff | | apply Qle_minus_iff | apply Qlt_minus_iff].
  rewrite <- (Qplus_opp_r b). symmetry. apply Qplus_inj_r.
Qed.

Lemma holds_signed x c : holds x c <-> signed (kind c) (value x (slack c)).
Proof. destruct c. apply related_signed. Qed.

Lemma signed_nonnegative r g : signed r g -> 0 <= g.
Proof.
  destruct r; simpl; intro H; try exact H; try exact (Qlt_le_weak _ _ H).
  rewrite H. apply Qle_refl.
Qed.

Lemma signed_plus r a b : signed r a -> signed (weak r) b -> signed r (a + b).
Proof.
  destruct r; simpl; intros A B; try exact (Qplus_le_compat _ _ _ _ A B);
    try exact (Qplus_lt_le_compat _ _ _ _ A B).
  rewrite A, B. reflexivity.
Qed.

Lemma signed_times r w g : 0 < w -> signed r g -> signed r (w * g).
Proof.
  intro W. destruct r; simpl; intro G; rewrite <- (Qmult_0_r w);
    try exact (proj2 (Qmult_le_l _ _ _ W) G); try exact (proj2 (Qmult_lt_l _ _ _ W) G).
  rewrite G. reflexivity.
Qed.

(* Points. Sums go over the least common denominator: with Qplus they would grow at each term. *)

Definition add p q :=
  let '(_, (a, b)) := Pos.ggcd (Qden p) (Qden q) in
  (Z.pos b * Qnum p + Z.pos a * Qnum q) # (b * Qden p).

Lemma add_plus p q : add p q == p + q.
Proof.
  unfold add, Qeq, Qplus. generalize (Pos.ggcd_correct_divisors (Qden p) (Qden q)).
  destruct (Pos.ggcd (Qden p) (Qden q)) as (g, (a, b)). intros [-> ->].
  cbn [Qnum Qden]. rewrite !Pos2Z.inj_mul. ring.
Qed.

(* At a point k is 1. Along a ray it is 0, so that constants drop out. *)
Fixpoint compute k (x : nat -> Q) e :=
  match e with
  | Const q => k * q | Var i => x i | Times q e => q * compute k x e | Opp e => - compute k x e
  | Plus a b => add (compute k x a) (compute k x b)
  | Minus a b => add (compute k x a) (- compute k x b)
  end.

Lemma compute_value x e : compute 1 x e == value x e.
Proof. induction e; simpl; rewrite ?add_plus, ?IHe, ?IHe1, ?IHe2; ring. Qed.

Definition satisfies x := forallb (fun c => test (kind c) (compute 1 x (slack c))).

Lemma satisfies_all x cs : satisfies x cs = true <-> all x cs.
Proof.
  induction cs as [|c cs IH]; [split; reflexivity|].
  rewrite all_cons, holds_signed, <- IH, <- compute_value, <- test_signed. apply andb_true_iff.
Qed.

Lemma by_point cs p : satisfies p cs = true -> exists x, all x cs.
Proof. exists p. apply satisfies_all. assumption. Qed.

Lemma by_common_point cs more p :
  satisfies p cs && satisfies p more = true -> exists x, all x cs /\ all x more.
Proof. exists p. rewrite <- !satisfies_all. apply andb_prop. assumption. Qed.

Lemma by_counterexample cs goal p :
  satisfies p cs && negb (satisfies p goal) = true -> exists x, all x cs /\ ~ all x goal.
Proof.
  intros [A B]%andb_prop. exists p. rewrite <- !satisfies_all, not_true_iff_false.
  exact (conj A (proj1 (negb_true_iff _) B)).
Qed.

(* An expression as a list of coefficients: its constant, then one for each variable. *)

Fixpoint dot (f : list Q) (x : nat -> Q) :=
  match f with [] => 0 | a :: f => a * x O + dot f (fun i => x (S i)) end.
Fixpoint bump i w f :=
  match i with O => add w (hd 0 f) :: tl f | S i => hd 0 f :: bump i w (tl f) end.
Fixpoint collect w e f :=
  match e with
  | Const q => bump 0 (q * w) f | Var i => bump (S i) w f
  | Times q e => collect (q * w) e f | Opp e => collect (- w) e f
  | Plus a b => collect w a (collect w b f) | Minus a b => collect w a (collect (- w) b f)
  end.
Definition is_constant r e :=
  let f := collect 1 e [] in test r (hd 0 f) && forallb (test EQ) (tl f).

Lemma dot_bump i w : forall f x, dot (bump i w f) x == w * x i + dot f x.
Proof. induction i; intros [|a f] x; simpl; rewrite ?add_plus, ?IHi; simpl; ring. Qed.

Lemma dot_collect x e (y := fun i => match i with O => 1 | S i => x i end) :
  forall w f, dot (collect w e f) y == w * value x e + dot f y.
Proof.
  induction e; intros; cbn [collect value]; rewrite ?dot_bump, ?IHe, ?IHe1, ?IHe2; simpl; ring.
Qed.

Lemma dot_zero f : forallb (test EQ) f = true -> forall x, dot f x == 0.
Proof.
  induction f as [|a f IH]; [reflexivity|]. intros [A%test_signed F]%andb_prop x.
  simpl in *. rewrite A, (IH F). ring.
Qed.

Lemma constant_signed r e x : is_constant r e = true -> signed r (value x e).
Proof.
  intros [A%test_signed F]%andb_prop. generalize (dot_collect x e 1 []).
  cbn [dot]. rewrite Qplus_0_r, Qmult_1_l. intros <-.
  destruct (collect 1 e []); [exact A|].
  cbn [dot]. rewrite (dot_zero _ F), Qplus_0_r, Qmult_1_r. exact A.
Qed.

(* Multipliers. [By i w] is w times the slack of condition i. *)

Inductive multiplier := By (i : nat) (w : Q).
Definition pick cs i := nth i cs (Cond EQ (Const 0) 0).
Definition term cs m := let 'By i w := m in Times w (slack (pick cs i)).
Definition kind_of cs m := let 'By i _ := m in kind (pick cs i).
Definition admissible cs m :=
  let 'By i w := m in match kind (pick cs i) with EQ => true | _ => test GT w end.
Definition sum cs := fold_right (fun m => Plus (term cs m)) (Const 0).

Lemma pick_holds x cs : all x cs -> forall i, holds x (pick cs i).
Proof.
  induction cs as [|c cs IH]; [intros _ [|i]; exact (Qeq_refl 0)|].
  intros [C R]%all_cons [|i]; [exact C | exact (IH R i)].
Qed.

Lemma term_signed x cs m :
  all x cs -> admissible cs m = true -> signed (kind_of cs m) (value x (term cs m)).
Proof.
  intro H. destruct m as [i w]. generalize (proj1 (holds_signed _ _) (pick_holds _ _ H i)).
  cbn [admissible kind_of term value].
  destruct (kind (pick cs i)); intros G W;
    try exact (signed_times _ _ _ (proj1 (test_signed GT w) W) G).
  simpl in *. rewrite G. ring.
Qed.

Lemma sum_bounds x cs ms : all x cs -> forallb (admissible cs) ms = true ->
  0 <= value x (sum cs ms) /\ forall m, In m ms -> value x (term cs m) <= value x (sum cs ms).
Proof.
  intro H. induction ms as [|m ms IH]; [split; [apply Qle_refl | intros _ []]|].
  intros [M%(term_signed x _ _ H)%signed_nonnegative [R T]%IH]%andb_prop.
  split; [exact (signed_plus GE _ _ M R)|]. intros n [<-|N]; simpl.
  - rewrite <- Qplus_0_r at 1. apply Qplus_le_r, R.
  - rewrite <- Qplus_0_l at 1. exact (Qplus_le_compat _ _ _ _ M (T n N)).
Qed.

Definition follows cs ms c :=
  let rest := Minus (slack c) (sum cs ms) in
  forallb (admissible cs) ms &&
  if strict (kind c) && existsb (fun m => strict (kind_of cs m)) ms
  then is_constant GE rest else is_constant (kind c) rest.

Lemma follows_holds x cs ms c :
  all x cs -> kind c <> EQ -> follows cs ms c = true -> holds x c.
Proof.
  intros H K [A F]%andb_prop. destruct (sum_bounds _ _ _ H A) as [S T]. apply holds_signed.
  setoid_replace (value x (slack c))
    with (value x (Minus (slack c) (sum cs ms)) + value x (sum cs ms)) by (simpl; ring).
  destruct (strict (kind c) && _) eqn:E; apply (constant_signed _ _ x) in F.
  - apply andb_prop in E as [C (m & M & N)%existsb_exists].
    assert (P : 0 < value x (sum cs ms)).
    { refine (Qlt_le_trans _ _ _ _ (T m M)).
      generalize (term_signed _ _ _ H (proj1 (forallb_forall _ _) A m M)).
      destruct (kind_of cs m); try discriminate N; exact (fun P => P). }
    rewrite Qplus_comm. destruct (kind c); try discriminate C; exact (signed_plus GT _ _ P F).
  - apply (signed_plus _ _ _ F). destruct (kind c); try exact S. destruct (K eq_refl).
Qed.

(* A long integer in bytes, the most significant first: Coq reads a numeral bit by bit. *)

Inductive digits := Stop | Eight (a b c d e f g h : Byte.byte) (rest : digits).
Fixpoint appended n ds :=
  match ds with
  | Stop => n
  | Eight a b c d e f g h rest =>
      appended (fold_left (fun n d => N.shiftl n 8 + Byte.to_N d)%N [a; b; c; d; e; f; g; h] n) rest
  end.
Definition long ds := Z.of_N (appended 0 ds) # 1.

(* Multipliers come as integers, for k times the condition: long fractions are slow to add. *)

Inductive proof := Scaled (k : Q) (ms : list multiplier).
Definition proves cs p c :=
  let 'Scaled k ms := p in let 'Cond r e b := c in
  test GT k && follows cs ms (Cond r (Times k e) (k * b)).

Lemma proves_holds x cs p c : all x cs -> kind c <> EQ -> proves cs p c = true -> holds x c.
Proof.
  destruct p as [k ms], c as [r e b]. intros H K [P%test_signed F]%andb_prop.
  pose proof (follows_holds x cs ms (Cond r (Times k e) (k * b)) H K F) as G.
  destruct r; try (apply (Qmult_le_l _ _ _ P), G); try (apply (Qmult_lt_l _ _ _ P), G).
  destruct (K eq_refl).
Qed.

(* An equation of the goal takes two proofs, and any other condition one. *)
Fixpoint entails cs goal proofs :=
  match goal, proofs with
  | [], _ => true
  | Cond EQ e b :: goal, p :: q :: proofs =>
      proves cs p (Cond GE e b) && proves cs q (Cond LE e b) && entails cs goal proofs
  | Cond EQ _ _ :: _, _ | _, [] => false
  | c :: goal, p :: proofs => proves cs p c && entails cs goal proofs
  end.

Lemma by_multipliers cs goal proofs :
  entails cs goal proofs = true -> forall x, all x cs -> all x goal.
Proof.
  intros E x H. revert proofs E. induction goal as [|[r e b] goal IH]; [reflexivity|].
  intros [|p proofs]; destruct r; try discriminate.
  3: destruct proofs as [|q proofs]; [discriminate|].
  all: intros [F R%IH]%andb_prop; apply all_cons; refine (conj _ R).
  3: apply andb_prop in F as [F G]; apply Qle_antisym.
  3: refine (proves_holds x _ _ _ H _ G); discriminate.
  all: refine (proves_holds x _ _ _ H _ F); discriminate.
Qed.

Lemma by_contradiction cs ms : follows cs ms (Cond GT (Const 0) 0) = true -> forall x, ~ all x cs.
Proof.
  intros F x H. refine (Qlt_irrefl 0 (follows_holds x _ _ _ H _ F)). discriminate.
Qed.

(* If nonnegative terms sum to 0, each is 0. *)

Definition equation c := let 'Cond _ e b := c in Cond EQ e b.
Definition weighs ms i := existsb (fun m => let 'By j w := m in (j =? i)%nat && test GT w) ms.

Lemma by_zero_sum cs tight ms :
  forallb (admissible cs) ms && is_constant EQ (sum cs ms) && forallb (weighs ms) tight = true ->
  forall x, all x cs -> all x (map (fun i => equation (pick cs i)) tight).
Proof.
  intros [[A Z]%andb_prop W]%andb_prop x H. apply (constant_signed _ _ x) in Z.
  induction tight as [|i tight IH]; [exact I|].
  apply andb_prop in W as [([j w] & M & [->%Nat.eqb_eq P%test_signed]%andb_prop)%existsb_exists W].
  apply all_cons. refine (conj _ (IH W)).
  assert (E : value x (slack (pick cs i)) == 0).
  { generalize (pick_holds _ _ H i). intros N%holds_signed%signed_nonnegative.
    refine (Qle_antisym _ _ _ N).
    apply (Qmult_le_l _ _ _ P). rewrite Qmult_0_r. simpl in Z. rewrite <- Z.
    exact (proj2 (sum_bounds _ _ _ H A) _ M). }
  destruct (pick cs i) as [r e b]. apply holds_signed. simpl in *.
  rewrite Qmult_1_l. revert E. apply Qmult_integral_l. destruct r; discriminate.
Qed.

(* (p + t d) / (1 + t k) runs from p along the ray d if k = 0, and towards the point d if k = 1. *)

Definition leads k d := forallb (fun c => test (weak (kind c)) (compute k d (slack c))).

Lemma value_between p d k t u e : u * (1 + t * k) == 1 ->
  value (fun i => u * (p i + t * d i)) e == u * (value p e + t * compute k d e).
Proof.
  intro U. induction e; simpl; rewrite ?add_plus, ?IHe, ?IHe1, ?IHe2; try ring.
  transitivity (u * (1 + t * k) * q); [rewrite U|]; ring.
Qed.

Lemma far_enough cs p d k r e b : 0 <= k -> satisfies p cs && leads k d cs && strict r = true ->
  related r (compute k d e) (k * b) -> exists x, all x cs /\ related r (value x e) b.
Proof.
  intros K [[P%satisfies_all D]%andb_prop R]%andb_prop G%related_signed.
  set (c := Cond r e b). set (s := value p (slack c)). set (g := compute k d (slack c)).
  assert (G' : 0 < g).
  { unfold g. simpl. rewrite add_plus. destruct r; try discriminate R; exact G. }
  set (t := / g * (1 + Qabs (- s))). set (u := / (1 + t * k)).
  assert (T : 0 < t).
  { apply (signed_times GT _ _ (Qinv_lt_0_compat _ G')).
    exact (signed_plus GT 1 _ eq_refl (Qabs_nonneg _)). }
  assert (L : 0 < 1 + t * k) by exact (signed_plus GT 1 _ eq_refl (signed_times GE _ _ T K)).
  assert (inverse : forall q, 0 < q -> / q * q == 1).
  { intros q Hq. rewrite Qmult_comm. apply Qmult_inv_r, Qnot_eq_sym, Qlt_not_eq, Hq. }
  assert (move : forall c, signed (kind c) (value p (slack c) + t * compute k d (slack c)) ->
                           holds (fun i => u * (p i + t * d i)) c).
  { intros a A. apply holds_signed. rewrite (value_between p d k t u _ (inverse _ L)).
    exact (signed_times _ _ _ (Qinv_lt_0_compat _ L) A). }
  exists (fun i => u * (p i + t * d i)). split.
  - induction cs as [|a cs IH]; [exact I|].
    apply all_cons in P as [A%holds_signed P]. apply andb_prop in D as [B%test_signed D].
    apply all_cons. exact (conj (move _ (signed_plus _ _ _ A (signed_times _ _ _ T B))) (IH P D)).
  - apply (move c). fold s g.
    setoid_replace (s + t * g) with (/ g * g * (1 + Qabs (- s)) + s) by (unfold t; ring).
    rewrite (inverse _ G'), Qmult_1_l, <- Qplus_assoc.
    assert (N : 0 <= Qabs (- s) + s).
    { rewrite <- (Qplus_opp_r s), Qplus_comm. apply Qplus_le_l, Qle_Qabs. }
    destruct r; try discriminate R; exact (signed_plus GT 1 _ eq_refl N).
Qed.

Lemma by_ray cs r e p d :
  satisfies p cs && leads 0 d cs && strict r && test r (sign r * compute 0 d e) = true ->
  forall b, exists x, all x cs /\ related r (value x e) b.
Proof.
  intros [C G%test_signed]%andb_prop b. apply (far_enough _ _ _ _ _ _ _ (Qle_refl 0) C).
  apply related_signed. setoid_replace (compute 0 d e - 0 * b) with (compute 0 d e) by ring.
  exact G.
Qed.

Lemma by_limit cs r e v p d :
  satisfies p cs && leads 1 d cs && strict r && Qeq_bool (compute 1 d e) v = true ->
  forall b, related r v b -> exists x, all x cs /\ related r (value x e) b.
Proof.
  intros [C V%Qeq_bool_eq]%andb_prop b B%related_signed.
  apply (far_enough _ _ _ _ _ _ _ (Qlt_le_weak 0 1 eq_refl) C).
  apply related_signed. rewrite V, Qmult_1_l. exact B.
Qed.

(* n witnesses in one step: the tactic [exists] would copy the statement for each. *)

Fixpoint predicate n : Type := match n with O => Prop | S n => Q -> predicate n end.
Fixpoint some n : predicate n -> Prop :=
  match n with O => fun P => P | S n => fun P => exists a, some n (P a) end.
Fixpoint true_of n (x : nat -> Q) : predicate n -> Prop :=
  match n with O => fun P => P | S n => fun P => true_of n (fun i => x (S i)) (P (x O)) end.

Lemma witnesses n : forall x P, true_of n x P -> some n P.
Proof. induction n; intros x P H; [exact H | exists (x O); exact (IHn _ _ H)]. Qed.

End Checker.
