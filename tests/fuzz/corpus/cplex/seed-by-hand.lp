\ Every part
Maximize
 gain: 3 x + 2.5e0y - z[1,2]
   + 7
Subject To
 cap: x + y + 2 * b =< 4
 -2 <= x - z[1,2] <= 5
 x + 3 n = 6
Bounds
 -inf <= y <= 3
 z[1,2] free
General
 n
Binary
 b
semi-continuous
End
