Require Import Reals List.
Import ListNotations.
Open Scope R_scope.

(* A matrix is the list of its rows, and a vector is a matrix of one column. Places are counted from 0. *)
Definition matrix := list (list R).
Definition column {T} (v : list T) := map (fun a => [a]) v.
Fixpoint zip {T} (op : T -> T -> T) (v w : list T) :=
  match v, w with a :: v, b :: w => op a b :: zip op v w | [], w => w | v, [] => v end.
Fixpoint row_times (row : list R) (B : matrix) :=
  match row, B with a :: row, b :: B => zip Rplus (map (Rmult a) b) (row_times row B) | _, _ => [] end.
Definition plus (A B : matrix) : matrix := zip (zip Rplus) A B.
Definition times (A B : matrix) : matrix := map (fun row => row_times row B) A.
Definition transpose {T} (A : list (list T)) := fold_right (fun row => zip (@app T) (column row)) [] A.
Definition total (A : matrix) : R := fold_right Rplus 0 (concat A).
(* each applies f to each entry, and whole applies F to the list of all entries. *)
Definition each (f : R -> R) (A : matrix) : matrix := map (map f) A.
Definition whole (F : list R -> list R) (A : matrix) : matrix := column (F (concat A)).
(* A matrix of n columns, whose rows list only the entries that are not zero, each as place ~> value. *)
Definition put {T} (entry : nat * T) row := firstn (fst entry) row ++ snd entry :: skipn (1 + fst entry) row.
Definition sparse (n : nat) rows : matrix := map (fold_right put (repeat 0 n)) rows.
Notation "k ~> a" := (k%nat, a) (at level 60, only parsing).
Notation "u .[ k ]" := (nth k u 0) (at level 2, left associativity, only parsing).
Notation "A ^T" := (transpose A) (at level 8).
Infix "*m" := times (at level 40, left associativity).
Infix "+m" := plus (at level 50, left associativity).
