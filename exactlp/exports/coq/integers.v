
Module Whole.

(* A sum of whole multiples of integers is at most k, or at least k + 1. *)

Definition is (q : @T) : Prop := exists z : Z, q @= @Z z.
Lemma zero : is 0. Proof. exists 0%Z. reflexivity. Qed.
Lemma add (a x : Z) {q : @T} : is q -> is (@Z a * @Z x + q).
Proof. intros [z E]. exists (a * x + z)%Z. @by_sum. lra. Qed.
Lemma order (a b : Z) : (a <= b)%Z -> @Z a <= @Z b. Proof. @by_order. Qed.
Lemma at_least (k : Z) {q : @T} : is q -> q <= @Z (k - 1) \/ q >= @Z k.
Proof.
  intros [z E]. destruct (Z_lt_le_dec z k) as [H|H]; [left; apply Z.lt_le_pred in H | right];
  apply order in H; unfold Z.pred in H; unfold Z.sub; simpl Z.opp; lra.
Qed.
Lemma at_most (k : Z) {q : @T} : is q -> q >= @Z (k + 1) \/ q <= @Z k.
Proof.
  intro W. destruct (at_least (k + 1) W) as [H|H]; [right; rewrite Z.add_simpl_r in H | left]; exact H.
Qed.

End Whole.
