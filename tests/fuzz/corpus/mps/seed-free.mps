NAME free
OBJSENSE
 MAX
ROWS
 N profit
 N other
 L a
 G b
 E c
COLUMNS
 u profit 3 a 1
 u b 2.5e-1 c 1
 v profit -2 a 1e3
 w other 1 c -1
 s b 1 a 2
RHS
 rhs a 8 b -1
BOUNDS
 BV bnd u
 FR bnd w
 FX bnd s 2
 UP bnd v 1e30
ENDATA
