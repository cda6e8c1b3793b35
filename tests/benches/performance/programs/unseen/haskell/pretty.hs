-- A pretty printer in the style of Wadler lays out one tree at many widths.

size :: Int
size = 2

infixr 6 <+

data Doc = Nil | Text String | Line | Nest Int Doc | Cat Doc Doc | Choice Doc Doc

data Layout = End | Chunk String Layout | Break Int Layout

(<+) :: Doc -> Doc -> Doc
(<+) = Cat

group :: Doc -> Doc
group doc = Choice (flatten doc) doc

flatten :: Doc -> Doc
flatten Line = Text " "
flatten (Nest _ doc) = flatten doc
flatten (Cat a b) = Cat (flatten a) (flatten b)
flatten (Choice flat _) = flat
flatten doc = doc

layout :: Int -> Doc -> Layout
layout width doc = go 0 [(0, doc)]
  where
    go _ [] = End
    go column ((indent, d) : rest) = case d of
      Nil -> go column rest
      Text s -> Chunk s (go (column + length s) rest)
      Line -> Break indent (go indent rest)
      Nest more a -> go column ((indent + more, a) : rest)
      Cat a b -> go column ((indent, a) : (indent, b) : rest)
      Choice a b ->
        let flat = go column ((indent, a) : rest)
         in if fits (width - column) flat then flat else go column ((indent, b) : rest)

fits :: Int -> Layout -> Bool
fits room _ | room < 0 = False
fits room (Chunk s rest) = fits (room - length s) rest
fits _ _ = True

render :: Layout -> String
render End = ""
render (Chunk s rest) = s ++ render rest
render (Break indent rest) = '\n' : replicate indent ' ' ++ render rest

data Term = Term String [Term]

grow :: Int -> Int -> Term
grow 0 seed = Term (show (seed `mod` 1000)) []
grow depth seed = Term name [grow (depth - 1) ((seed * 75 + i * 74) `mod` 65537) | i <- [1 .. 1 + seed `mod` 4]]
  where
    name = words "plus times apply pair cond" !! (seed `mod` 5)

term :: Term -> Doc
term (Term name []) = Text name
term (Term name arguments) = group (Text name <+ Text "(" <+ Nest 2 (Line <+ commas (map term arguments)) <+ Line <+ Text ")")

commas :: [Doc] -> Doc
commas [] = Nil
commas docs = foldr1 (\a b -> a <+ Text "," <+ Line <+ b) docs

checksum :: String -> Int
checksum = foldl (\h c -> (h * 31 + fromEnum c) `mod` 1000003) 0

main :: IO ()
main = print (sum [checksum (render (layout (20 + i `mod` 100) doc)) | i <- [1 .. size]])
  where
    doc = term (grow 7 11)
