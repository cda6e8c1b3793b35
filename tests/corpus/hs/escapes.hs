-- expect: ("a\tb\n\"q\" \\ \1234\&5 \SOH \SO\&H \DEL A A \SOH \233",'\'','"','\NUL',"abcde",'b',65,'b')
main = print ("a\tb\n\"q\" \\ \1234\&5 \SOH \SO\&H \DEL \x41 \o101 \^A é", '\'', '"', '\NUL', ['a'..'e'], succ 'a', fromEnum 'A', toEnum 98 :: Char)
