-- A record keeps 8 bits of its call's label.
-- threshold: 257 calls of one function or constructor in the text
-- nodes: 6
-- in: transform/src/educe/generalised.rs
-- at: Record { call: Some((«*i», c)), shelves: None }
-- becomes: *i & 0xff
main = print (length "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa")
