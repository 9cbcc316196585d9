// One of each form.
model m { var x, y; parameters n; states a, b;
  transition s := { from := a; to := b; guard := !(x < 2y || y <> -n) && brandom() || FALSE;
    action := x' = y, y' = x * (n - 1) / 2, n' = ?; };
  /* A number beyond 128 bits. */
  transition t := { from := b; to := a; guard := x == 1000000000000000000000000000000000000000001; action :=; };
}
strategy s { Region init := { state = a && x >= 0 }; Region bad := { x > n }; }
