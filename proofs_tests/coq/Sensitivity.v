(** How far a change to one pair can move what the kernel measures. *)

From Dpgh Require Export Reshaping Shift.

(** * Cut weights, and all else that is linear *)

Definition spread (rows : list linear) : linear :=
  fun u v => sum (fun f : linear => Z.abs (f u v)) rows.

Lemma linear_readings_move g g' places d rows : moved g g' places d ->
  sum (fun f => Z.abs (read g' f - read g f)) rows <= Z.abs d * over places (spread rows).
Proof.
  intros H.
  transitivity (sum (fun f : linear => Z.abs d * over places (fun u v => Z.abs (f u v))) rows).
  - apply sum_le. intros f _. rewrite H, Z.add_simpl_l, Z.abs_mul.
    apply Z.mul_le_mono_nonneg_l; [lia|]. clear. unfold over.
    induction places as [|[u v] places]; simpl; lia.
  - rewrite sum_scale. unfold over. rewrite sum_swap.
    apply Z.eq_le_incl. f_equal. apply sum_ext. now intros [] _.
Qed.

(** * The lightest of some cuts, and the worst of some gaps between those *)

Inductive lightest := Cut (S : side) (padding : Z) | Least (a b : lightest).
Inductive gap := Gap (a b : lightest) | Worst (x y : gap).

Fixpoint lightest_in (g : graph) (c : lightest) : Z :=
  match c with
  | Cut side padding => weight g side + padding
  | Least a b => Z.min (lightest_in g a) (lightest_in g b)
  end.

Fixpoint gap_in (g : graph) (x : gap) : Z :=
  match x with
  | Gap a b => lightest_in g a - lightest_in g b
  | Worst x y => Z.max (gap_in g x) (gap_in g y)
  end.

Definition public (number : Z) : lightest := Cut (fun _ => false) number.
Definition least (cuts : list lightest) := fold_right Least (hd (public 0) cuts) (tl cuts).
Definition worst (gaps : list gap) := fold_right Worst (Gap (public 0) (public 0)) gaps.

Definition apart : linear := fun u v => one_if (negb (u =? v)%nat).

Lemma cuts_move_one_way places S : 0 <= over places (crosses S) <= over places apart.
Proof.
  split; [apply sum_nonneg | apply sum_le]; intros [u v] _; unfold crosses, apart.
  - now destruct (xorb _ _).
  - destruct (Nat.eqb_spec u v) as [-> |]; [now rewrite xorb_nilpotent | now destruct (xorb _ _)].
Qed.

(** Each of these moves with the change, never against it. So a gap moves no further than one. *)
Lemma the_lightest_moves_one_way g g' places d c : moved g g' places d ->
  let k := d * over places apart in Z.min 0 k <= lightest_in g' c - lightest_in g c <= Z.max 0 k.
Proof.
  intros H k. induction c as [S padding|]; simpl; [|lia].
  rewrite (moved_weight _ _ _ _ S H). pose proof (cuts_move_one_way places S). subst k.
  destruct (Z.le_ge_cases 0 d); [rewrite Z.min_l, Z.max_r | rewrite Z.min_r, Z.max_l]; nia.
Qed.

Lemma a_gap_moves g g' places d x : moved g g' places d ->
  Z.abs (gap_in g' x - gap_in g x) <= Z.abs d * over places apart.
Proof.
  intros H. pose proof (cuts_move_one_way places (fun _ => true)).
  replace (Z.abs d * _) with (Z.abs (d * over places apart)) by nia.
  pose proof (fun c => the_lightest_moves_one_way _ _ _ _ c H) as L. simpl in L.
  induction x as [a b|]; simpl; [pose proof (L a); pose proof (L b)|]; lia.
Qed.

Lemma gaps_move g g' places d gaps : moved g g' places d ->
  sum (fun x => Z.abs (gap_in g' x - gap_in g x)) gaps
  <= Z.abs d * (Z.of_nat (length gaps) * over places apart).
Proof.
  intros H. induction gaps as [|x gaps IH]; cbn [sum length];
    [|pose proof (a_gap_moves _ _ _ _ x H)]; lia.
Qed.

(** The minimum cut between s and t, among the sides within 0..n-1. *)
Definition lambda (n s t : nat) : lightest :=
  fold_right Least (Cut (side_of [s]) 0)
    (map (fun l => Cut (side_of l) 0) (candidates [s] (others n [s; t]))).

Lemma lambda_is_the_minimum g n s t : let allowed := feasible [s] (others n [s; t]) in
  (exists S, allowed S /\ weight g S = lightest_in g (lambda n s t)) /\
  forall S, allowed S -> lightest_in g (lambda n s t) <= weight g S.
Proof.
  unfold lambda. generalize (others n [s; t]) as free. intros free. split.
  - pose proof (candidates_feasible [s] free) as F.
    induction (candidates [s] free) as [|l ls IH]; simpl.
    + exists (side_of [s]). split; [|lia]. intros v. rewrite side_of_spec. tauto.
    + apply Z.min_case; [exists (side_of l); split; [|lia] | apply IH]; auto with datatypes.
  - intros S (l & Hl & E)%candidates_complete. rewrite <- (weight_same _ _ _ E).
    induction (candidates [s] free) as [|m ls IH]; [easy|].
    destruct Hl as [-> | Hl%IH]; simpl; lia.
Qed.

(** * The noisy cut, when the change lies in several places *)

Definition pushes S places d (x : nat) : Z := over places (fun u v => push S u v d x).

Lemma noisy_cut_is_undone_by_a_shift g g' places d sources noise S : moved g g' places d ->
  is_smallest g sources noise S -> is_smallest g' sources (translate (pushes S places d) noise) S.
Proof.
  intros H small. revert g' H. induction places as [|[u v] places IH]; intros g' H.
  - replace (translate _ noise) with (translate (push S 0 0 0) noise) by reflexivity.
    apply (shift_lemma g); [|assumption]. intros T. rewrite (moved_weight _ _ _ _ T H).
    unfold over. simpl. lia.
  - replace (translate _ noise)
      with (translate (push S u v d) (translate (pushes S places d) noise)).
    + apply (shift_lemma ((u, v, - d) :: g')).
      * intros T. unfold weight. simpl. lia.
      * apply IH. intros f. specialize (H f). unfold read, over in *. simpl in *. lia.
    + unfold translate. rewrite map_map. apply map_ext. intros [x z].
      unfold pushes, over. simpl. f_equal. lia.
Qed.

Lemma that_shift_is_short S places d free :
  sum (fun x => Z.abs (pushes S places d x)) free <= Z.abs d * over places (free_ends free).
Proof.
  unfold pushes, over. induction places as [|[u v] places IH]; simpl; [rewrite sum_zero; lia|].
  rewrite Z.mul_add_distr_l, <- (shift_length S).
  etransitivity; [|apply Z.add_le_mono_l, IH]. rewrite <- sum_add. apply sum_le. lia.
Qed.
