;;; Does in Emacs what a linguist would, and writes what it saw to $SEEN.  -*- lexical-binding: t -*-

(defun wait-for (what condition)
  (let ((deadline (+ (float-time) 60)))
    (while (not (funcall condition))
      (when (> (float-time) deadline) (error "No %s" what))
      (accept-process-output nil 0.02))))

;; A batch has no command loop and is never idle, so the hooks and timers are run by hand.
(defun after-command ()
  (run-hooks 'post-command-hook)
  (wait-for "server" #'eglot-managed-p)
  (eglot--signal-textDocument/didChange))

(defun hover ()
  (let ((answer (jsonrpc-request (eglot-current-server) :textDocument/hover
                                 (eglot--TextDocumentPositionParams) :timeout 60)))
    (plist-get (plist-get answer :contents) :value)))

(defun first-error ()
  (flymake-start)
  (seq-find (lambda (each) (eq (flymake-diagnostic-type each) 'eglot-error))
            (flymake-diagnostics)))

(let (seen)
  (setq make-backup-files nil
        eglot-confirm-server-initiated-edits nil)
  (find-file (getenv "BIDIX"))
  (after-command)
  (search-forward "<l>do")
  (xref-find-definitions (xref-backend-identifier-at-point 'eglot))
  (set-buffer (window-buffer))
  (after-command)
  (push `(jumped_to . [,(buffer-name) ,(buffer-substring (point) (line-end-position))]) seen)
  (push `(hover . ,(hover)) seen)

  (search-forward "<par n=\"")
  (insert "x")
  (after-command)
  (wait-for "finding" #'first-error)
  (let ((found (first-error)))
    (push `(marked . ,(buffer-substring (flymake-diagnostic-beg found)
                                        (flymake-diagnostic-end found)))
          seen))
  (delete-char -1)
  (forward-char 3)
  (after-command)
  (push `(completed . ,(car (all-completions "dog" (nth 2 (eglot-completion-at-point))))) seen)
  (wait-for "end of the finding" (lambda () (not (first-error))))

  (eglot-rename "hound__n")
  (write-region nil nil buffer-file-name)

  (find-file (getenv "TESTS"))
  (after-command)
  (push `(translation . ,(hover)) seen)
  (with-temp-file (getenv "SEEN") (insert (json-serialize seen))))
