-- A row joins an earlier `case` on its variable, past a row between them that may match.
-- nodes: 19
-- in: transform/src/translate/generalised/matching.rs
-- at: match «groups.last_mut()» {
-- becomes: groups.iter_mut().find(|group| examined(&group[0]) == examined(&row))
f True True = 'a'
f _ False = 'b'
f False _ = 'c'
main = print (f False False)
