* A comment
NAME          FIXED
ROWS
 N  COST
 L  CAP
 G  MY ROW
 E  LINK
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    X         COST              -1.0   CAP                1.0
    X         MY ROW             1.0
    MARKER    'MARKER'                 'INTEND'
    LONG Z    COST               2.0   LINK               1.0
    Y         CAP                1.0   LINK              -1.5
RHS
    RHS       CAP               10.0   MY ROW             1.0
    RHS       COST               3.0
RANGES
    RNG       CAP                4.0   LINK              -2.0
BOUNDS
 UP BND       X                  4.0
 MI BND       Y
 LO BND       LONG Z            -1.0
ENDATA
