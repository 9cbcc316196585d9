model tickets {
  var issued, served, waiting;
  states open;
  transition arrive := {
    from := open; to := open;
    guard := waiting < 5;
    action := issued' = issued + 1, waiting' = waiting + 1;
  };
  transition serve := {
    from := open; to := open;
    guard := waiting > 0;
    action := served' = served + 1, waiting' = waiting - 1;
  };
}
strategy start {
  Region init := { state = open && issued = 0 && served = 0 && waiting = 0 };
}
