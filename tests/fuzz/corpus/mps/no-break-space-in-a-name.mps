* A comment
NAME  ÿÿÿÿÿÿÿÿÿÿÿÿÿÿÿÿÿÿÿÿÿÿÿÿÿÿÿÿÿÿÿÿ        FIXED
ROWS
 N  COST
 L  CAP
 G  MY ROW
 E  LINK
COLUMNS
    AMRKER    'MARKER'                 'INTORG'
    X         COST              -0.0   CAP      5.0
    X     "   MY ROW             1.0
    MARKER    'MARKER'                 'INTEND'
    LONG Z    COST               0.0   LINK               1.0
    Y         CAP                1.0   LINK         44444444444444444444444444444444444444444444444444444444444444444444444444     -1.5
RHS
    RHS       CAP               55.0   MY ROW             1.0
    RHS       COST               3.0
RANGES
    RNG       CAP                4.0   LINK              -2.0
BOUNDS
 UP BND       X                  4.0
 MI BND    $  Y
 LO @ND       LONG Z            -1.0
ENDATA
