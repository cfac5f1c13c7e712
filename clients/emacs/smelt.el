;;; smelt.el --- Standard ML through Smelt and Eglot  -*- lexical-binding: t -*-

;; Version: 0.1.0
;; Package-Requires: ((emacs "28.1") (eglot "1.9"))

;;; Commentary:

;; After (require 'smelt), M-x eglot in a Standard ML buffer starts `smelt lsp'.  Flymake shows
;; the diagnostics, and ElDoc says why the call at point was or was not inlined.  The mode line
;; names the file's program, which `smelt-switch-program' changes and `smelt-run' runs.

;;; Code:

(require 'comint)
(require 'compile)
(require 'eglot)
(require 'seq)

(defgroup smelt nil "Standard ML through Smelt." :group 'languages)

(defcustom smelt-program "smelt"
  "The `smelt' command."
  :type 'string)

(defcustom smelt-flags nil
  "Options as on the command line, one argument an item."
  :type '(repeat string))

(defcustom smelt-entry nil
  "The program's .mlb or .cm file, from the project's root.  If nil, Smelt finds each file's."
  :type '(choice (const nil) string)
  :safe #'stringp)

(defconst smelt--keywords
  `((,(regexp-opt
       '("abstype" "and" "andalso" "as" "case" "datatype" "do" "else" "end" "eqtype" "exception"
         "fn" "fun" "functor" "handle" "if" "in" "include" "infix" "infixr" "let" "local" "nonfix"
         "of" "op" "open" "orelse" "raise" "rec" "sharing" "sig" "signature" "struct" "structure"
         "then" "type" "val" "where" "while" "with" "withtype")
       'symbols)
     . font-lock-keyword-face)))

(define-derived-mode smelt-mode prog-mode "SML"
  "Keywords, comments and strings of Standard ML, for when `sml-mode' is not installed."
  (modify-syntax-entry ?\( "()1n")
  (modify-syntax-entry ?* ". 23n")
  (modify-syntax-entry ?\) ")(4n")
  (modify-syntax-entry ?' "_")
  (setq-local comment-start "(* "
              comment-end " *)"
              font-lock-defaults '(smelt--keywords)))

(add-to-list 'auto-mode-alist '("\\.\\(sml\\|sig\\|fun\\|mlb\\|cm\\)\\'" . smelt-mode) t)

;;;; The server

(defclass smelt-server (eglot-lsp-server) ()
  :documentation "A connection to `smelt lsp'.")

(defun smelt--contact (&rest _)
  "Tell Eglot how to start the server."
  `(smelt-server ,smelt-program "lsp" ,@smelt-flags))

(add-to-list 'eglot-server-programs '((sml-mode smelt-mode) . smelt--contact))

;; Eglot 1.16 made these two public, under new names.
(defalias 'smelt--path (if (fboundp 'eglot-uri-to-path) 'eglot-uri-to-path 'eglot--uri-to-path))
(defalias 'smelt--uri (if (fboundp 'eglot-path-to-uri) 'eglot-path-to-uri 'eglot--path-to-uri))

(cl-defmethod eglot-initialization-options ((server smelt-server))
  "Ask SERVER to name each file's program, and give it `smelt-entry'."
  (let ((root (project-root (eglot--project server))))
    (with-temp-buffer
      ;; The variable may be set in the project's .dir-locals.el.
      (setq default-directory root)
      (hack-dir-local-variables-non-file-buffer)
      `(:programNotifications t
        ,@(and smelt-entry (list :entry (smelt--uri (expand-file-name smelt-entry))))))))

(defun smelt--ask (method &rest params)
  "Send the request METHOD about this buffer, with further PARAMS, and give its result."
  (jsonrpc-request (or (eglot-current-server) (user-error "Start Eglot first"))
                   method `(:textDocument ,(eglot--TextDocumentIdentifier) ,@params)
                   :timeout 120))

;;;; Programs

(defvar-local smelt-current-program nil
  "The entry of the program that this buffer is checked in.")

(cl-defmethod eglot-handle-notification
  ((_server smelt-server) (_method (eql smelt/program)) &key uri entry &allow-other-keys)
  "Note that the file at URI is now checked in the program ENTRY."
  (when-let* ((buffer (find-buffer-visiting (smelt--path uri))))
    (with-current-buffer buffer
      (setq smelt-current-program (smelt--path entry))
      (force-mode-line-update))))

(defun smelt--mode-line ()
  "The program's name, for the mode line."
  (when (and smelt-current-program (eglot-managed-p))
    (format " [%s] " (string-replace "%" "%%" (file-name-nondirectory smelt-current-program)))))

(add-to-list 'mode-line-misc-info '(:eval (smelt--mode-line)) t)

(defun smelt--read-program ()
  "Offer the programs that include this file.  Give the chosen one's entry, or nil."
  (let* ((names (mapcar (lambda (uri) (file-relative-name (smelt--path uri)))
                        (plist-get (smelt--ask :smelt/programs) :programs)))
         (name (completing-read "Program (none lets Smelt choose): " names nil t)))
    (and (not (equal name "")) name)))

(defun smelt-switch-program (entry)
  "Check this file as a part of the program ENTRY.  With nil, Smelt chooses."
  (interactive (list (smelt--read-program)))
  (let ((uri (and entry (smelt--uri (expand-file-name entry)))))
    (setq smelt-current-program
          (smelt--path (plist-get (smelt--ask :smelt/choose-program :entry uri) :entry)))))

(defun smelt--launch (action arguments)
  "Run `smelt' with ACTION on this file's program, which gets ARGUMENTS.  Give the buffer."
  ;; The command line reads what is on disk.
  (save-some-buffers (not compilation-ask-about-save))
  (let ((words `(,action ,@smelt-flags ,(smelt--path (plist-get (smelt--ask :smelt/programs) :entry))
                         "--" ,@arguments))
        (program smelt-program)
        (root (project-root (eglot--project (eglot-current-server)))))
    (with-current-buffer (get-buffer-create "*smelt*")
      (when-let* ((earlier (get-buffer-process (current-buffer))))
        (delete-process earlier))
      (erase-buffer)
      (setq default-directory root)
      (apply #'make-comint-in-buffer "smelt" (current-buffer) program nil words)
      (compilation-shell-minor-mode)
      (display-buffer (current-buffer))
      (current-buffer))))

(defun smelt--read-arguments ()
  "With a prefix argument, ask for the program's arguments."
  (and current-prefix-arg (split-string-and-unquote (read-string "Arguments: "))))

(defun smelt-run (&rest arguments)
  "Run this file's program.  With a prefix argument, ask for its ARGUMENTS."
  (interactive (smelt--read-arguments))
  (smelt--launch "run" arguments))

(defun smelt-profile (&rest arguments)
  "Profile this file's program.  With a prefix argument, ask for its ARGUMENTS."
  (interactive (smelt--read-arguments))
  (smelt--launch "profile" arguments))

;;;; Code lenses

(defun smelt--show (command)
  "Run the code lens COMMAND of the function at point, and visit the file that it writes."
  (let* ((line (1- (line-number-at-pos nil t)))
         (lenses (smelt--ask :textDocument/codeLens))
         (lens (seq-find (lambda (lens)
                           (and (equal (plist-get (plist-get lens :command) :command) command)
                                (<= (plist-get (plist-get (plist-get lens :range) :start) :line)
                                    line)))
                         (reverse lenses))))
    (unless lens
      (user-error "There is no compiled function here"))
    (let* ((arguments (plist-get (plist-get lens :command) :arguments))
           (result (jsonrpc-request (eglot-current-server) :workspace/executeCommand
                                    (list :command command :arguments arguments))))
      (find-file-read-only-other-window (smelt--path (plist-get result :uri))))))

(defun smelt-show-ir ()
  "Show the optimised IR of the function at point."
  (interactive)
  (smelt--show "smelt.showIr"))

(defun smelt-show-machine-code ()
  "Show the machine code of the function at point."
  (interactive)
  (smelt--show "smelt.showMachineCode"))

(provide 'smelt)
;;; smelt.el ends here
