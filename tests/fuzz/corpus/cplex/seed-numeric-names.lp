\ File written by HiGHS .lp file handler
min
 obj: +2 1 -1.5 2a +4
st
 7a: +1 1 +1 2a >= +1
bounds
 1 <= 9
 1 <= 2a <= 3
end
