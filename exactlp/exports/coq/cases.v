Module Cases.
Import Checker.

(* Formulas as data. [means] unfolds to the very text of part 1. An atom stands for a formula that
   has a definition of its own there, so that what is shared is looked at only once. *)

Inductive formula :=
  | Is (c : condition) | Atom (k : N) | Truth (b : bool) | Not (f : formula)
  | And (f g : formula) | Or (f g : formula) | Implies (f g : formula) | Iff (f g : formula)
  | If (f g h : formula).

(* Every formula is decidable, so none needs an axiom of logic. *)
Record atom := Decided { stated : Prop; decided : decidable stated }.
Arguments Decided {stated}.

Fixpoint means x (p : list atom) f : Prop :=
  match f with
  | Is c => @M.holds x c
  | Atom k => stated (nth (N.to_nat k) p (Decided dec_True))
  | Truth b => if b then True else False
  | Not f => ~ means x p f
  | And f g => means x p f /\ means x p g
  | Or f g => means x p f \/ means x p g
  | Implies f g => means x p f -> means x p g
  | Iff f g => means x p f <-> means x p g
  | If f g h => (means x p f -> means x p g) /\ (~ means x p f -> means x p h)
  end.

Lemma dec_related r (a b : @T) : decidable (@M.related r a b).
Proof. unfold decidable. destruct r; simpl; lra. Qed.
Lemma dec_if {A B C : Prop} :
  decidable A -> decidable B -> decidable C -> decidable ((A -> B) /\ (~ A -> C)).
Proof. unfold decidable. tauto. Qed.

Lemma dec_means x p f : decidable (means x p f).
Proof.
  induction f as [[r e b]|k|[]| | | | | |]; cbn [means];
    auto using dec_related, decided, dec_True, dec_False, dec_not, dec_and, dec_or, dec_imp, dec_iff, dec_if.
  apply dec_related.
Qed.

(* A formula, or its negation, with And, Or, comparisons and negated atoms alone. *)

Definition denied c :=
  let 'Cond r e b := c in
  match r with
  | GE => Is (Cond LT e b) | GT => Is (Cond LE e b) | LE => Is (Cond GT e b) | LT => Is (Cond GE e b)
  | EQ => Or (Is (Cond LT e b)) (Is (Cond GT e b))
  end.
Definition absurd := Cond LT (Const 0) 0.

Fixpoint normal (truth : bool) f :=
  match f with
  | Is c => if truth then f else denied c
  | Atom _ => if truth then f else Not f
  | Truth b => if Bool.eqb b truth then Truth true else Is absurd
  | Not f => normal (negb truth) f
  | And f g => (if truth then And else Or) (normal truth f) (normal truth g)
  | Or f g => (if truth then Or else And) (normal truth f) (normal truth g)
  | Implies f g => (if truth then Or else And) (normal (negb truth) f) (normal truth g)
  | Iff f g => Or (And (normal true f) (normal truth g)) (And (normal false f) (normal (negb truth) g))
  | If f g h => Or (And (normal true f) (normal truth g)) (And (normal false f) (normal truth h))
  end.

Lemma normal_means x p f :
  (means x p f -> means x p (normal true f)) /\ (~ means x p f -> means x p (normal false f)).
Proof.
  induction f as [[r e b]|k|[]|f [F F']|f [F F'] g [G G']|f [F F'] g [G G']|f [F F'] g [G G']
                 |f [F F'] g [G G']|f [F F'] g [G G'] h [H H']]; cbn [means normal negb Bool.eqb].
  1: destruct r; simpl; lra.
  1, 2: tauto.
  1: simpl; lra.
  all: destruct (dec_means x p f) as [D|D]; [specialize (F D); clear F' | specialize (F' D); clear F].
  1, 2: tauto.
  all: destruct (dec_means x p g) as [E|E]; [specialize (G E); clear G' | specialize (G' E); clear G]; tauto.
Qed.

(* A known formula, and a way into its conjunctions: each bit, from the lowest, is 1 for right. *)

Inductive place := At (slot path : N).
Fixpoint part f path :=
  match f with
  | And f g => if N.even path then part f (N.div2 path) else part g (N.div2 path)
  | _ => f
  end.
Definition find known a := let 'At slot path := a in part (nth (N.to_nat slot) known (Truth true)) path.

Lemma find_means x p known a : Forall (means x p) known -> means x p (find known a).
Proof.
  intro K. destruct a as [slot path]. unfold find.
  assert (F : means x p (nth (N.to_nat slot) known (Truth true))).
  { generalize (N.to_nat slot). induction K; intros [|i]; simpl; auto. }
  revert path F. induction (nth _ _ _); intros path F; try exact F.
  simpl. destruct F, (N.even path); auto.
Qed.

(* The first n variables are integers. *)

Definition is_integer q := match Qden q with xH => true | _ => false end.
Fixpoint is_whole n e :=
  match e with
  | Const q => is_integer q | Var i => (i <? n)%nat | Times q e => is_integer q && is_whole n e
  | Opp e => is_whole n e | Plus a b | Minus a b => is_whole n a && is_whole n b
  end.
Definition whole (a : @T) := exists z, a @= @Z z.

Lemma value_whole x n e :
  (forall i, (i < n)%nat -> whole (x i)) -> is_whole n e = true -> whole (@M.value x e).
Proof.
  intro X. induction e as [[a []]|i|[a []] e E|e E|a A b B|a A b B]; try discriminate.
  - exists a. reflexivity.
  - intros I%Nat.ltb_lt. exact (X i I).
  - intros [z H]%E. exists (a * z)%Z. simpl @M.value. rewrite H, @mult. reflexivity.
  - intros [z H]%E. exists (- z)%Z. simpl @M.value. rewrite H, @opp. reflexivity.
  - intros [[y G]%A [z H]%B]%andb_prop. exists (y + z)%Z. simpl @M.value. rewrite G, H, @plus. reflexivity.
  - intros [[y G]%A [z H]%B]%andb_prop. exists (y + - z)%Z. simpl @M.value.
    rewrite G, H, @plus, @opp. reflexivity.
Qed.

Definition beyond c :=
  let 'Cond r e b := c in
  match r with
  | LE => Is (Cond GE (Minus e (Const b)) 1) | GE => Is (Cond LE (Minus e (Const b)) (-1))
  | _ => Truth true
  end.

Lemma beyond_or x p r e b : whole (@M.value x (Minus e (Const b))) ->
  means x p (beyond (Cond r e b)) \/ @M.holds x (Cond r e b).
Proof.
  intros [z E]. assert (order : forall a b, (a <= b)%Z -> @Z a <= @Z b) by (intros a c; @by_order).
  destruct r; try (left; exact I);
    [destruct (Z_lt_le_dec z 0) as [H%Z.lt_le_pred|H] | destruct (Z_lt_le_dec 0 z) as [H%Z.le_succ_l|H]];
    apply order in H; simpl in *; unfold @unfolded in *; lra.
Qed.

(* A refutation of the known formulas. What a branch learns comes first among them. *)

Inductive tree :=
  | Sum (rows : list place) (factors : list Q)
  | Clash (holds fails : place)
  | Split (either : place) (left right : tree)
  | Cut (f : formula) (fails holds : tree)
  | Whole (c : condition) (fails holds : tree).

Definition row known a := match find known a with Is c => c | _ => Cond EQ (Const 0) 0 end.
Fixpoint numbered i ws := match ws with [] => [] | w :: ws => By i w :: numbered (S i) ws end.

Fixpoint refutes n t known :=
  match t with
  | Sum rows ws => follows (map (row known) rows) (numbered 0 ws) (Cond GT (Const 0) 0)
  | Clash a b =>
      match find known a, find known b with Atom k, Not (Atom l) => (k =? l)%N | _, _ => false end
  | Split a s t =>
      match find known a with
      | Or f g => refutes n s (f :: known) && refutes n t (g :: known) | _ => false
      end
  | Cut f s t => refutes n s (normal false f :: known) && refutes n t (normal true f :: known)
  | Whole (Cond _ e b as c) s t =>
      is_whole n (Minus e (Const b)) && refutes n s (beyond c :: known) && refutes n t (Is c :: known)
  end.

Lemma refutes_sound x p n t : (forall i, (i < n)%nat -> whole (x i)) ->
  forall known, refutes n t known = true -> ~ Forall (means x p) known.
Proof.
  intro X. induction t as [rows ws|a b|a s S t T|f s S t T|[r e b] s S t T]; cbn [refutes]; intros known C K.
  - apply (@M.by_contradiction _ _ C x). clear C. induction rows as [|a rows IH]; [exact I|].
    apply @M.all_cons. refine (conj _ IH). generalize (find_means x p known a K). unfold row.
    destruct (find known a); intro H; try exact H; reflexivity.
  - generalize (find_means x p known a K) (find_means x p known b K).
    destruct (find known a); try discriminate C. destruct (find known b) as [| | |[]| | | | |]; try discriminate C.
    apply N.eqb_eq in C as ->. exact (fun A B => B A).
  - generalize (find_means x p known a K). destruct (find known a); try discriminate C.
    apply andb_prop in C as [L%S R%T]. intros [H|H]; auto.
  - apply andb_prop in C as [L%S R%T]. destruct (normal_means x p f), (dec_means x p f); auto.
  - apply andb_prop in C as [[W%(value_whole x _ _ X) L%S]%andb_prop R%T].
    destruct (beyond_or x p r e b W); auto.
Qed.

(* At the root, the goal is denied in slot 0, and the hypotheses follow. *)

Definition check n given goal t := refutes n t (normal false goal :: map (normal true) given).
Fixpoint lemma x p given goal :=
  match given with [] => means x p goal | f :: given => means x p f -> lemma x p given goal end.
Fixpoint values (zs : list Z) (rest : list @T) :=
  match zs with [] => rest | z :: zs => @Z z :: values zs rest end.

Lemma sound {n given goal t} : check n given goal t = true ->
  forall zs rest p, length zs = n -> lemma (@M.vector (values zs rest)) p given goal.
Proof.
  intros C zs rest p <-. set (x := @M.vector _).
  assert (X : forall i, (i < length zs)%nat -> whole (x i)).
  { clear. induction zs as [|z zs IH]; intros [|i] L; try (destruct (Nat.nlt_0_r _ L)).
    - exists z. reflexivity.
    - exact (IH i (proj2 (Nat.succ_lt_mono _ _) L)). }
  assert (G : Forall (means x p) given -> means x p goal).
  { intro K. apply (not_not _ (dec_means x p goal)). intro D.
    apply (refutes_sound x p _ _ X _ C). constructor; [exact (proj2 (normal_means x p goal) D)|].
    apply Forall_map. exact (Forall_impl _ (fun f => proj1 (normal_means x p f)) K). }
  clear C. induction given; simpl; auto.
Qed.

(* What a proof knows of abs, max, min, and an atom. *)

Lemma abs_cases (a : @T) :
  @abs a - a >= 0 /\ @abs a + a >= 0 /\ (@abs a - a @= 0 \/ @abs a + a @= 0).
Proof. @by_abs; lra. Qed.
Lemma max_cases (a b : @T) :
  @max a b - a >= 0 /\ @max a b - b >= 0 /\ (@max a b - a @= 0 \/ @max a b - b @= 0).
Proof. @by_max; lra. Qed.
Lemma min_cases (a b : @T) :
  @min a b - a <= 0 /\ @min a b - b <= 0 /\ (@min a b - a @= 0 \/ @min a b - b @= 0).
Proof. @by_min; lra. Qed.
Definition same (P : Prop) : (P -> P) /\ (~ P -> ~ P) := conj (fun H => H) (fun H => H).

End Cases.
