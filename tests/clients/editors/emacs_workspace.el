;; Prints one line of JSON with what Emacs saw in the two programs of workspace/.  -*- lexical-binding: t -*-

(require 'smelt)
(require 'json)

(defvar seen nil)
(defvar top default-directory)

(defun see (name value) (push (cons name value) seen))

(defmacro await (condition)
  `(with-timeout (60 (error "It never happened: %S" ',condition))
     (while (not ,condition) (accept-process-output nil 0.02))))

(defun await-errors (count)
  ;; Idle timers, which would do these two, do not run in batch mode.
  (eglot--signal-textDocument/didChange)
  (await (progn (flymake-start) (= (length (flymake-diagnostics)) count))))

(defun visit (name text)
  (find-file (expand-file-name name top))
  (goto-char (point-min))
  (search-forward text)
  (goto-char (match-beginning 0)))

(setq eglot-sync-connect t
      eglot-confirm-server-initiated-edits nil
      compilation-ask-about-save nil
      create-lockfiles nil
      make-backup-files nil)
;; Eglot asks before it edits a file that is not open.
(advice-add 'y-or-n-p :override #'always)

(visit "src/shapes.sml" "type")
(apply #'eglot (eglot--guess-contact))
(await smelt-current-program)
(see 'found (string-trim (smelt--mode-line) " \\[" "\\] "))
(smelt-switch-program "../build/check.mlb")
(see 'chosen (file-name-nondirectory smelt-current-program))
(with-current-buffer (smelt-run ";$HOME")
  (await (not (get-buffer-process (current-buffer))))
  (see 'output (buffer-string)))

(visit "src/shapes.sml" "area")
(eglot-rename "tiles")
(save-some-buffers t)

(visit "src/app.sml" "tiles")
(let ((text (with-current-buffer "shapes.sml" (prog1 (buffer-string) (kill-buffer)))))
  (write-region "fun tilez _ = 0" nil "shapes.sml")
  (await (progn (await-errors 1)
                (string-search "tilez" (flymake-diagnostic-text (car (flymake-diagnostics))))))
  (see 'stale (flymake-diagnostic-text (car (flymake-diagnostics))))
  (write-region text nil "shapes.sml")
  (await-errors 0))

(princ (json-encode seen))
(eglot-shutdown (eglot-current-server))
