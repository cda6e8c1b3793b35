data Shape = Circle { radius :: Int }
           | Box { width, height :: !Int, label :: Maybe String }
           deriving (Show, Eq, Ord)

area Circle { radius = r } = 3 * r ^ 2
area b@Box {} = width b * height b

grow s@(Circle _) = s { radius = radius s + 1 }
grow s = s { width = -2, label = Just "big \"box\"" }

shapes = [Box { height = 2, width = 3, label = Nothing }, Circle 4]

main = print (map area shapes, map (Just . grow) shapes, minimum shapes)
-- expect: ([6,48],[Just (Box {width = -2, height = 2, label = Just "big \"box\""}),Just (Circle {radius = 5})],Circle {radius = 4})
