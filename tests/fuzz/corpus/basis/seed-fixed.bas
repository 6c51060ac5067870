NAME          BASIS
 XU Y         CAP
 XL LONG Z    LINK
 UL X
ENDATA
