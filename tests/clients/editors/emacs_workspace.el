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

(defun ask (method)
  (jsonrpc-request (eglot-current-server) method (eglot--TextDocumentPositionParams) :timeout 60))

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

(visit "src/app.sml" "area")
(see 'hover (plist-get (plist-get (ask :textDocument/hover) :contents) :value))
(visit "src/app.sml" "width")
(see 'help (plist-get (aref (plist-get (ask :textDocument/signatureHelp) :signatures) 0) :label))
(xref-find-definitions "width")
(cl-assert (equal (buffer-name) "shapes.sml"))
(visit "src/shapes.sml" "height box")
(see 'completions (vconcat (all-completions "" (nth 2 (eglot-completion-at-point)))))

(visit "src/shapes.sml" "area")
(eglot-rename "tiles")
(save-some-buffers t)

(visit "src/app.sml" "tiles")
(replace-match "tilse")
(await-errors 1)
(visit "src/app.sml" "tilse")
;; As after a key. Without one, Eglot would pop up a menu.
(let ((last-nonmenu-event ?x)
      (completing-read-function
       (lambda (_prompt choices &rest _)
         (seq-find (lambda (title) (string-search "tiles" title)) (all-completions "" choices)))))
  (call-interactively #'eglot-code-actions))
(await-errors 0)
(see 'mended (buffer-string))

(let ((text (with-current-buffer "shapes.sml" (prog1 (buffer-string) (kill-buffer)))))
  (write-region "fun tilez _ = 0" nil "shapes.sml")
  (await (progn (await-errors 1)
                (string-search "tilez" (flymake-diagnostic-text (car (flymake-diagnostics))))))
  (see 'stale (flymake-diagnostic-text (car (flymake-diagnostics))))
  (write-region text nil "shapes.sml")
  (await-errors 0))

(princ (json-encode seen))
(eglot-shutdown (eglot-current-server))
