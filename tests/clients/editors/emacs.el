;; Prints one line of JSON with what Emacs saw in steps.sml, before and after unsaved edits.  -*- lexical-binding: t -*-

(require 'smelt)
(require 'json)

(defun hover ()
  (goto-char (point-min))
  (search-forward "= ste")
  ;; A hover does not wait for the optimiser, so the first may have only the type.
  (with-timeout (60 (error "No verdict came"))
    (cl-loop for hover = (jsonrpc-request (eglot-current-server) :textDocument/hover
                                          (eglot--TextDocumentPositionParams) :timeout 60)
             for text = (plist-get (plist-get hover :contents) :value)
             until (string-search "inlined" text)
             do (accept-process-output nil 0.05)
             finally return text)))

(defun edit (old new)
  (goto-char (point-min))
  (search-forward old)
  (replace-match new)
  ;; Idle timers, which would do this, do not run in batch mode.
  (eglot--signal-textDocument/didChange))

(setq eglot-sync-connect t
      create-lockfiles nil)
(find-file "steps.sml")
(apply #'eglot (eglot--guess-contact))

(let* ((before (hover))
       (ir (save-current-buffer (smelt-show-ir) (buffer-string)))
       (after (progn (edit "else square" "else double") (hover))))
  (edit "null" "nul")
  (with-timeout (60 (error "No diagnostics came"))
    (while (not (flymake-diagnostics))
      (flymake-start)
      (accept-process-output nil 0.05)))
  (princ (json-encode `((before . ,before) (ir . ,ir) (after . ,after)
                        (error . ,(flymake-diagnostic-text (car (flymake-diagnostics))))))))
(eglot-shutdown (eglot-current-server))
