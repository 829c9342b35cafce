(** The cuts of a public tree and their differences, and the two formulas for their charges. *)

From Dpgh Require Export Sensitivity.

(** The edges that hang from one vertex: the first, with its gain, the side below it and the edges
    that hang from its lower end, and then its siblings. *)
Inductive forest := NoEdge | Edge (gain : N) (below : side) (children siblings : forest).

(** Each side is cut down to what the edges above and before it leave, so the sides always nest. In
    a real tree that changes nothing. *)
Fixpoint gained_cuts (f : forest) (free : side) : list linear :=
  match f with
  | NoEdge => []
  | Edge gain below children siblings =>
      (fun u v => Z.of_N gain * crosses (meet free below) u v)
      :: gained_cuts children (meet free below) ++ gained_cuts siblings (minus free below)
  end.

Fixpoint top_cuts (f : forest) (free : side) : linear := fun u v =>
  match f with
  | NoEdge => 0
  | Edge _ below _ siblings =>
      crosses (meet free below) u v + top_cuts siblings (minus free below) u v
  end.

(** Each edge's cut, less those just below it. *)
Fixpoint differences (f : forest) (free : side) : list linear :=
  match f with
  | NoEdge => []
  | Edge _ below children siblings =>
      (fun u v => crosses (meet free below) u v - top_cuts children (meet free below) u v)
      :: differences children (meet free below) ++ differences siblings (minus free below)
  end.

Lemma spread_parts row l m u v :
  spread (row :: l ++ m) u v = Z.abs (row u v) + spread l u v + spread m u v.
Proof. unfold spread. simpl. rewrite sum_app. lia. Qed.

(** * The cuts cost the longest path *)

Fixpoint height (f : forest) : Z :=
  match f with
  | NoEdge => 0
  | Edge gain _ children siblings => Z.max (Z.of_N gain + height children) (height siblings)
  end.

Fixpoint longest_path (f : forest) : Z :=
  match f with
  | NoEdge => 0
  | Edge gain _ children siblings =>
      Z.max (Z.of_N gain + height children + height siblings)
        (Z.max (longest_path children) (longest_path siblings))
  end.

Lemma height_within_path f : 0 <= height f <= longest_path f.
Proof. induction f; simpl; lia. Qed.

Lemma cuts_by_ends f u v : forall free, spread (gained_cuts f free) u v
  <= if free u && free v then longest_path f else crosses free u v * height f.
Proof.
  induction f as [|gain below children IH siblings IH']; intros free; cbn [gained_cuts].
  - cbn. destruct (_ && _); lia.
  - specialize (IH (meet free below)). specialize (IH' (minus free below)).
    rewrite spread_parts. revert IH IH'.
    generalize (spread (gained_cuts children (meet free below)) u v).
    generalize (spread (gained_cuts siblings (minus free below)) u v).
    pose proof (height_within_path children). pose proof (height_within_path siblings).
    unfold crosses, meet, minus. cbn [height longest_path].
    destruct (free u), (free v), (below u), (below v); cbn [andb negb xorb one_if]; lia.
Qed.

Lemma cuts_cost_the_longest_path f free u v :
  spread (gained_cuts f free) u v <= longest_path f * apart u v.
Proof.
  unfold apart. destruct (Nat.eqb_spec u v) as [-> | _]; cbn [negb one_if].
  - rewrite Z.mul_0_r. revert free. induction f as [|? below ? IH ? IH']; intros free; [easy|].
    cbn [gained_cuts]. rewrite spread_parts, crosses_itself.
    specialize (IH (meet free below)). specialize (IH' (minus free below)). lia.
  - pose proof (cuts_by_ends f u v free) as L. pose proof (height_within_path f).
    unfold crosses in L. destruct (free u), (free v); cbn [andb xorb one_if] in L; lia.
Qed.

(** * The differences cost 4, or 2 if only the root forks *)

Fixpoint width (f : forest) : Z :=
  match f with NoEdge => 0 | Edge _ _ _ siblings => 1 + width siblings end.

Fixpoint difference_sensitivity (f : forest) : Z :=
  match f with
  | NoEdge => 2
  | Edge _ _ children siblings =>
      Z.max (2 * Z.min 2 (width children))
        (Z.max (difference_sensitivity children) (difference_sensitivity siblings))
  end.

(** A pair that crosses some top cuts moves the differences by just as much. One that crosses none
    moves them by twice the cuts that it crosses just below where its two ends meet. *)
Lemma differences_by_ends f u v : forall free,
  let top := top_cuts f free u v in let moved := spread (differences f free) u v in
  let ends := one_if (free u) + one_if (free v) in
  0 <= top <= Z.min (width f) ends /\ 2 <= difference_sensitivity f /\
  (moved = top \/ top = 0 /\ ends = 2 /\ moved <= difference_sensitivity f).
Proof.
  induction f as [|gain below children IH siblings IH']; intros free.
  - cbn. destruct (free u), (free v); simpl; lia.
  - specialize (IH (meet free below)). specialize (IH' (minus free below)). revert IH IH'.
    cbn [differences top_cuts width difference_sensitivity]. rewrite spread_parts.
    set (inner := meet free below). set (rest := minus free below). unfold crosses.
    change (inner u) with (free u && below u). change (inner v) with (free v && below v).
    change (rest u) with (free u && negb (below u)).
    change (rest v) with (free v && negb (below v)).
    destruct (free u), (free v), (below u), (below v); cbn [andb negb xorb one_if]; lia.
Qed.

Lemma differences_cost_their_sensitivity f free u v :
  spread (differences f free) u v <= difference_sensitivity f * apart u v.
Proof.
  unfold apart. destruct (Nat.eqb_spec u v) as [-> | _]; cbn [negb one_if].
  - assert (top : forall f free, top_cuts f free v v = 0).
    { clear. induction f; intros; simpl; now rewrite ?crosses_itself, ?IHf2. }
    rewrite Z.mul_0_r. revert free. induction f as [|? below ? IH ? IH']; intros free; [easy|].
    cbn [differences]. rewrite spread_parts, crosses_itself, top.
    specialize (IH (meet free below)). specialize (IH' (minus free below)). lia.
  - pose proof (differences_by_ends f u v free) as L. cbv zeta in L.
    destruct (free u), (free v); cbn [one_if] in L; lia.
Qed.
