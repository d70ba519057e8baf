-- Reads a file of terms in binary code, one a line, and evaluates them.
import qualified Data.ByteString.Char8 as Bytes
import System.Environment (getArgs)
import Values

data Term = Index !Int | Lambda !Term | Apply !Term !Term
data Parsed = Parsed !Term !Bytes.ByteString

parse :: Bytes.ByteString -> Parsed
parse text
  | Bytes.head text == '1' =
      let n = Bytes.length (Bytes.takeWhile (== '1') text)
       in Parsed (Index (n - 1)) (Bytes.drop (n + 1) text)
  | Bytes.index text 1 == '0' = Parsed (Lambda first) rest
  | otherwise = let Parsed second end = parse rest in Parsed (Apply first second) end
  where
    Parsed first rest = parse (Bytes.drop 2 text)

eval :: [Value] -> Term -> Value
eval env (Index n) = env !! n
eval env (Lambda body) = Function (\x -> eval (x : env) body)
-- A variable needs no thunk, which would keep the whole environment alive.
eval env (Apply f (Index n)) | x : _ <- drop n env = eval env f % x
eval env (Apply f a) = eval env f % eval env a

main :: IO ()
main = do
  text <- Bytes.readFile . head =<< getArgs
  answer [eval [] term | Parsed term _ <- map parse (Bytes.lines text)]
