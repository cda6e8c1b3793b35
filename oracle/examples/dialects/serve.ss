; Serves Chez Scheme, which is slow to start: `--serve 'chezscheme --script serve.ss'`.

; The string of a line {"program": TEXT}.
(define (program line)
  (let ([in (open-input-string line)] [out (open-output-string)])
    (let skip ([quotes 0])
      (when (< quotes 3) (skip (if (eqv? (get-char in) #\") (+ quotes 1) quotes))))
    (let copy ([c (get-char in)])
      (unless (eqv? c #\")
        (put-char out (if (eqv? c #\\) (escaped in) c))
        (copy (get-char in))))
    (get-output-string out)))

(define (escaped in)
  (let ([c (get-char in)])
    (case c
      [(#\n) #\newline]
      [(#\t) #\tab]
      [(#\u) (integer->char (string->number (get-string-n in 4) 16))]
      [else c])))

(let serve ([line (get-line (current-input-port))])
  (unless (eof-object? line)
    (guard (failure [#t (display-condition failure) (newline)])
      (let ([in (open-input-string (program line))])
        (do ([form (read in) (read in)]) ((eof-object? form)) (eval form))))
    (flush-output-port)
    (serve (get-line (current-input-port)))))
