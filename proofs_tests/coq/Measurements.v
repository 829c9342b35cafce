(** The measurements of kernel/secret.py: what each one reads, and what it is charged. *)

From Dpgh Require Export Charges TreeCharges Trees.

(** Every measurement ends in one of these. A choice is among the numbers 0..last. *)
Inductive mechanism :=
| NoisyReadings (rows : list linear)
| NoisyGaps (gaps : list gap)
| NoisySide (sources free : list nat)
| ChooseLightest (last : nat) (cost : nat -> lightest)
| ChooseGap (last : nat) (cost : nat -> gap).

(** What a unit of weight on a pair can do to its law, times the scale. Kernel.v proves that. *)
Definition sensitivity (m : mechanism) : linear := fun u v =>
  match m with
  | NoisyReadings rows => spread rows u v
  | NoisyGaps gaps => Z.of_nat (length gaps) * apart u v
  | NoisySide _ free => free_ends free u v
  | ChooseLightest _ _ => 1 * apart u v
  | ChooseGap _ _ => 2 * apart u v
  end.

(** * The errors of a public tree on 0..n-1 *)

Definition tree_error n (tree : list branch) (value : branch -> Z) : gap :=
  worst (flat_map (fun '(p, q) =>
    let edges := path tree p q in let best := lambda n p q in
    flat_map (fun e => [Gap (public (value e)) best; Gap best (public (value e));
                        Gap (Cut (beyond e) 0) best])
      (filter (fun e => forallb (fun other => value e <=? value other) edges) edges))
    (all_pairs n)).

Theorem the_worst_error_has_sensitivity_one g g' u v d n tree value : moved g g' [(u, v)] d ->
  Z.abs (gap_in g' (tree_error n tree value) - gap_in g (tree_error n tree value)) <= Z.abs d.
Proof.
  intros H. etransitivity; [apply a_gap_moves, H|].
  unfold over, apart. simpl. destruct (u =? v)%nat; simpl; lia.
Qed.

(** Without weights, a pair's answer is the lightest cut on its path or around one of its ends. *)
Definition best_cut (tree : list branch) '((p, q) : pair) : lightest :=
  least (map (fun S => Cut S 0) (side_of [p] :: side_of [q] :: map beyond (path tree p q))).

Definition shape_error n (tree : list branch) : gap :=
  worst (map (fun p => Gap (best_cut tree p) (lambda n (fst p) (snd p))) (all_pairs n)).

(** * Choices *)

Definition among {A B} (options : list A) (cost : A -> B) (none : B) (index : nat) : B :=
  nth index (map cost options) none.

(** The cut of a side, with the padding added once for each of so many crossings. *)
Definition padded (padding : Z) '((members, crossings) : list nat * Z) : lightest :=
  Cut (side_of members) (padding * crossings).

(** Each side without vertex 0, and how many edges of a star at 0 cross it. *)
Definition starred_sides (n : nat) : list (list nat * Z) :=
  map (fun l => (l, Z.of_nat (length l))) (tl (candidates [] (others n [O]))).

(** * The measurements, on a graph of n vertices *)

Inductive measurement :=
| MinCut (sources sinks : list nat)
| CutWeights (sides : list (list nat))
| MinCutValues (source : nat) (sinks : list nat)
| AllPairValues
| PairsAt (x : nat)
| Pairs
| TreeCuts (tree : forest)
| TreeDifferences (tree : forest)
| TreeError (tree : list branch) (value : branch -> Z)
| ShapeError (tree : list branch)
| ChooseWorstEdge (tree : list branch)
| ChooseCut (sides : list (list nat))
| ChoosePadding (sides : list (list nat * Z)) (paddings : list Z) (target : Z)
(* The two choices of the ideal global cut, whose second is among all sides. *)
| GlobalPadding (paddings : list Z) (goal : Z)
| GlobalSide (padding : Z).

Definition mechanism_of (n : nat) (m : measurement) : mechanism :=
  let value s t := Gap (lambda n s t) (public 0) in
  let a_lightest {A} (options : list A) cost :=
    ChooseLightest (pred (length options)) (among options cost (public 0)) in
  let a_gap {A} (options : list A) cost :=
    ChooseGap (pred (length options)) (among options cost (worst [])) in
  match m with
  | MinCut sources sinks => NoisySide sources (others n (sources ++ sinks))
  | CutWeights sides => NoisyReadings (cut_rows sides)
  | MinCutValues source sinks => NoisyGaps (map (value source) sinks)
  | AllPairValues => NoisyGaps (map (fun p => value (fst p) (snd p)) (all_pairs n))
  | PairsAt x => NoisyReadings (map (pair_row x) (others n [x]))
  | Pairs => NoisyReadings (map (fun p => pair_row (fst p) (snd p)) (all_pairs n))
  | TreeCuts tree => NoisyReadings (gained_cuts tree (fun _ => true))
  | TreeDifferences tree => NoisyReadings (differences tree (fun _ => true))
  | TreeError tree weights => NoisyGaps [tree_error n tree weights]
  | ShapeError tree => NoisyGaps [shape_error n tree]
  | ChooseWorstEdge tree =>
      a_gap (map ends tree) (fun p => Gap (lambda n (fst p) (snd p)) (best_cut tree p))
  | ChooseCut sides => a_lightest sides (fun l => Cut (side_of l) 0)
  | ChoosePadding sides paddings target =>
      a_gap paddings (fun p => let c := least (map (padded p) sides) in
                               Worst (Gap c (public target)) (Gap (public target) c))
  | GlobalPadding paddings goal =>
      let minima := map (fun p => least (map (padded p) (starred_sides n))) paddings in
      a_gap (combine minima (public 0 :: minima))
        (fun '(own, before) => worst [Gap (public goal) own; Gap before (public goal)])
  | GlobalSide padding => a_lightest (starred_sides n) (padded padding)
  end.

Definition due (n : nat) (m : measurement) : list charge :=
  match m with
  | MinCut sources sinks => [min_cut (sources ++ sinks)]
  | CutWeights sides =>
      map disjoint_cuts (if disjoint sides then [sides] else map (fun l => [l]) sides)
  | MinCutValues _ sinks => [every_pair (Z.of_nat (length sinks))]
  | AllPairValues => [every_pair (Z.of_nat (length (all_pairs n)))]
  | PairsAt x => [pairs_at x]
  | TreeCuts tree => [every_pair (longest_path tree)]
  | TreeDifferences tree => [every_pair (difference_sensitivity tree)]
  | Pairs | TreeError _ _ | ShapeError _ | ChooseCut _ | GlobalSide _ => [every_pair 1]
  | ChooseWorstEdge _ | ChoosePadding _ _ _ | GlobalPadding _ _ => [every_pair 2]
  end.

Lemma the_due_charges_cover n m u v :
  2 * sensitivity (mechanism_of n m) u v <= sum (fun c => price c u v) (due n m).
Proof.
  assert (alike : forall count x, x <= count * apart u v -> 2 * x <= price (every_pair count) u v).
  { intros count x L. pose proof (every_pair_covers count u v). lia. }
  unfold sensitivity. destruct m; cbn [mechanism_of due sum];
    rewrite ?Z.add_0_r, ?map_length; try apply every_pair_covers.
  - apply min_cut_covers.
  - destruct (disjoint sides) eqn:E.
    { cbn [map sum]. rewrite Z.add_0_r. now apply disjoint_cuts_covers. }
    unfold spread, cut_rows. rewrite !sum_map, <- sum_scale. apply sum_le. intros l _.
    rewrite <- (Z.add_0_r (Z.abs _)). apply (disjoint_cuts_covers [l]). simpl.
    now induction l.
  - apply pairs_at_covers.
  - apply alike. rewrite Z.mul_1_l. apply each_pair_is_read_once.
  - apply alike, cuts_cost_the_longest_path.
  - apply alike, differences_cost_their_sensitivity.
Qed.

(** What the ledger charges the input pair u-v, in halves, for a measurement after these steps. *)
Definition charged (steps : list reshaping) (n : nat) (m : measurement) (u v : nat) : Z :=
  sum (fun c => price (fold_right back c steps) u v) (due n m).

(** That covers the sensitivity at all the places where the pair's weight has come to lie. *)
Theorem charges_cover steps n m u v :
  2 * over (fold_left follow steps [(u, v)]) (sensitivity (mechanism_of n m))
  <= charged steps n m u v.
Proof.
  rewrite <- over_scale. etransitivity; [apply over_le, the_due_charges_cover|].
  unfold over, charged.
  rewrite (sum_ext _ (fun p => sum (fun c => price c (fst p) (snd p)) (due n m)))
    by now intros [] _.
  rewrite sum_swap. apply sum_le. intros c _.
  rewrite <- (Z.add_0_r (price _ u v)). etransitivity; [|apply (all_steps_back c steps [(u, v)])].
  apply sum_le. now intros [] _.
Qed.
