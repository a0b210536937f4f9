Module Rules.

(* The cases of each kind of fact. Every formula is decidable, so none needs an axiom of logic. *)

Lemma dec_le (a b : @T) : decidable (a <= b). Proof. unfold decidable. lra. Qed.
Lemma dec_lt (a b : @T) : decidable (a < b). Proof. unfold decidable. lra. Qed.
Lemma dec_ge (a b : @T) : decidable (a >= b). Proof. unfold decidable. lra. Qed.
Lemma dec_gt (a b : @T) : decidable (a > b). Proof. unfold decidable. lra. Qed.
Lemma dec_eq (a b : @T) : decidable (a @= b). Proof. unfold decidable. lra. Qed.
Lemma or_le (a b : @T) : a > b \/ a <= b. Proof. lra. Qed.
Lemma or_ge (a b : @T) : a < b \/ a >= b. Proof. lra. Qed.

Lemma not_all {A B C : Prop} : decidable A -> (~ B -> C) -> ~ (A /\ B) -> ~ A \/ C.
Proof. unfold decidable. tauto. Qed.
Lemma not_any {A B C : Prop} : (~ B -> C) -> ~ (A \/ B) -> ~ A /\ C.
Proof. tauto. Qed.

Lemma abs_cases (a : @T) :
  a <= @abs a /\ - a <= @abs a /\ (@abs a @= a \/ @abs a @= - a).
Proof. @by_abs; lra. Qed.
Lemma max_cases (a b : @T) :
  a <= @max a b /\ b <= @max a b /\ (@max a b @= a \/ @max a b @= b).
Proof. @by_max; lra. Qed.
Lemma min_cases (a b : @T) :
  a >= @min a b /\ b >= @min a b /\ (@min a b @= a \/ @min a b @= b).
Proof. @by_min; lra. Qed.

Lemma max_here (a b : @T) : a <= @max a b. Proof. apply max_cases. Qed.
Lemma min_here (a b : @T) : a >= @min a b. Proof. apply min_cases. Qed.
Lemma max_last (a : @T) : a <= a. Proof. lra. Qed.
Lemma min_last (a : @T) : a >= a. Proof. lra. Qed.
Lemma max_later {a b c : @T} : c <= b -> c <= @max a b.
Proof. generalize (max_cases a b). lra. Qed.
Lemma min_later {a b c : @T} : c >= b -> c >= @min a b.
Proof. generalize (min_cases a b). lra. Qed.
Lemma max_or {t a b : @T} {C : Prop} : (t @= b -> C) -> t @= @max a b -> t @= a \/ C.
Proof. intros K E. destruct (max_cases a b) as (_ & _ & [A|B]); [left | right; apply K]; lra. Qed.
Lemma min_or {t a b : @T} {C : Prop} : (t @= b -> C) -> t @= @min a b -> t @= a \/ C.
Proof. intros K E. destruct (min_cases a b) as (_ & _ & [A|B]); [left | right; apply K]; lra. Qed.
Lemma same (a : @T) : a @= a. Proof. reflexivity. Qed.

End Rules.
