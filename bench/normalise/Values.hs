-- Normalisation by evaluation: values, and the two questions about them.
{-# LANGUAGE BangPatterns #-}
module Values (Value (..), (%), answer) where

data Value = Function (Value -> Value) | Variable !Int | Stuck Value Value

infixl 9 %
(%) :: Value -> Value -> Value
Function f % argument = f argument
stuck % argument = Stuck stuck argument

size :: Int -> Int -> Value -> Int
size !depth !total (Function f) = size (depth + 1) (total + 1) (f (Variable depth))
size depth total (Stuck f a) = size depth (size depth (total + 1) f) a
size _ total _ = total + 1

same :: Int -> Value -> Value -> Bool
same !depth (Function f) (Function g) = same (depth + 1) (f x) (g x)
  where x = Variable depth
same depth (Stuck f a) (Stuck g b) = same depth f g && same depth a b
same _ (Variable x) (Variable y) = x == y
same _ _ _ = False

answer :: [Value] -> IO ()
answer [left, right] = putStrLn (if same 0 left right then "equal" else "not equal")
answer values = mapM_ (print . size 0 0) values
