(* Folders, identities, processes, polling, and what MLton adds to them. *)

(* Prints the positions of the claims that are false. *)
fun claims label list =
  let fun wrong (holds, (i, text)) = (i + 1, if holds then text else text ^ " " ^ Int.toString i)
  in print (label ^ (case #2 (foldl wrong (1, "") list) of "" => ": true" | at => ": not" ^ at) ^ "\n")
  end
fun raised action = (ignore (action ()); "nothing") handle e => exnName e

fun error action = (ignore (action ()); "nothing") handle OS.SysErr (_, code) => OS.errorName (valOf code)
structure F = Posix.FileSys
structure E = Posix.ProcEnv
structure P = Posix.Process
structure I = Posix.IO

val home = F.getcwd ()
val folder = OS.FileSys.tmpName ()
val () = (F.unlink folder; F.mkdir (folder, F.S.irwxu); F.chdir folder)
fun permissions path = F.S.toWord (F.ST.mode (F.stat path)) mod 0w512
fun entries stream = case F.readdir stream of SOME name => name :: entries stream | NONE => []

val () = claims "files"
  let
    val mask = F.umask F.S.iwoth
    val fd = F.creat ("file", F.S.flags [F.S.irusr, F.S.iwusr, F.S.iwgrp, F.S.iwoth])
    val () = (F.mkfifo ("fifo", F.S.irwxu); F.symlink {old = "file", new = "link"})
    val stream = F.opendir "."
    val status = F.stat "link"
    val time = Time.fromSeconds 9
  in
    [permissions "file" = 0wx190, F.umask mask = F.S.iwoth,
     (F.fchmod (fd, F.S.ixusr); I.fsync fd; permissions "file" = 0wx40),
     length (entries stream) = 3, (F.rewinddir stream; length (entries stream) = 3),
     (F.closedir stream; F.readlink "link" = "file"), F.ST.isLink (F.lstat "link"),
     F.ST.isFIFO (F.stat "fifo"), F.ST.isChr (F.stat "/dev/null"),
     not (F.ST.isBlk status orelse F.ST.isSock status),
     F.wordToIno (F.inoToWord (F.ST.ino status)) = F.ST.ino (F.fstat fd),
     F.wordToDev (F.devToWord (F.ST.dev status)) = F.ST.dev (F.stat "."),
     (F.utime ("file", SOME {actime = time, modtime = time}); F.ST.mtime (F.fstat fd) = time),
     Time.> (F.ST.ctime (F.fstat fd), time),
     (F.chown ("file", E.geteuid (), E.getegid ()); F.fchown (fd, E.geteuid (), E.getegid ());
      F.ST.gid (F.fstat fd) = E.getegid ()),
     F.pathconf ("fifo", "PIPE_BUF") = SOME 0w4096,
     F.fdToWord (I.dupfd {old = fd, base = F.wordToFD 0w70}) = 0w70,
     F.iodToFD (F.fdToIOD fd) = SOME fd,
     I.FLock.len (I.setlkw (fd, I.FLock.flock {ltype = I.F_WRLCK, whence = I.SEEK_SET, start = 0,
                                               len = 3, pid = NONE})) = 3,
     OS.FileSys.fullPath "./link" = OS.Path.concat (F.getcwd (), "file"),
     OS.FileSys.hash (OS.FileSys.fileId "link") = OS.FileSys.hash (OS.FileSys.fileId "file"),
     error (fn () => F.rmdir folder) = "notempty"]
  end
val () = (app F.unlink ["file", "fifo", "link"]; F.chdir home; F.rmdir folder)

(* Whether the claim holds in a child, which may change what it likes. *)
fun inChild claim =
  case P.fork () of
    NONE => P.exit (if claim () handle _ => false then 0w0 else 0w1)
  | SOME pid => P.wait () = (pid, P.W_EXITED)
fun output (path, args) =
  let val child = Unix.executeInEnv (path, args, ["PATH=/usr/bin:/bin"])
  in
    BinIO.closeOut (Unix.binOutstreamOf child);
    TextIO.inputAll (Unix.textInstreamOf child) before ignore (Unix.reap child)
  end
fun decimal word = SysWord.fmt StringCvt.DEC word ^ "\n"

val () = claims "identities"
  [decimal (E.uidToWord (E.getuid ())) = output ("/usr/bin/id", ["-ru"]),
   decimal (E.gidToWord (E.getgid ())) = output ("/usr/bin/id", ["-rg"]),
   inChild (fn () => (E.setgid (E.getgid ()); E.setuid (E.getuid ()); E.getuid () = E.geteuid ())),
   inChild (fn () => (MLton.ProcEnv.setgroups [E.wordToGid 0w7]; E.getgroups () = [E.wordToGid 0w7])
                     handle OS.SysErr (_, code) => code = SOME Posix.Error.perm
                                                   orelse code = SOME Posix.Error.inval),
   inChild (fn () => E.setsid () = E.getpid ()),
   inChild (fn () => (E.setpgid {pid = NONE, pgid = NONE}; E.getpgrp () = E.getpid ())),
   P.wordToPid (P.pidToWord (E.getpid ())) = E.getpid (), E.ctermid () = "/dev/tty",
   (E.getlogin () <> "" handle OS.SysErr _ => true),
   String.isPrefix "/" (Posix.SysDB.Passwd.shell (Posix.SysDB.getpwnam "root")),
   let val group = Posix.SysDB.getgrnam "root"
   in
     Posix.SysDB.Group.gid group = E.wordToGid 0w0
     andalso String.isSuffix (":" ^ String.concatWith "," (Posix.SysDB.Group.members group) ^ "\n")
               (output ("/usr/bin/getent", ["group", "root"]))
   end]

fun ending pid = #2 (P.waitpid (P.W_CHILD pid, [P.W.untraced]))
val () = claims "processes"
  [inChild (fn () => P.execp ("true", ["true"])), inChild (fn () => OS.Process.terminate OS.Process.success),
   (P.alarm (Time.fromSeconds 900); Time.> (P.alarm Time.zeroTime, Time.fromSeconds 100)),
   let val pid = MLton.Process.spawnp {file = "sleep", args = ["sleep", "900"]}
   in
     (P.kill (P.K_PROC pid, Posix.Signal.stop); ending pid = P.W_STOPPED Posix.Signal.stop)
     andalso (P.kill (P.K_PROC pid, Posix.Signal.kill); ending pid = P.W_SIGNALED Posix.Signal.kill)
   end,
   ending (MLton.Process.spawne {path = "/bin/sh", args = ["sh", "-c", "exit $N"], env = ["N=4"]})
   = P.W_EXITSTATUS 0w4,
   let val cat = Unix.execute ("/bin/cat", [])
   in
     TextIO.output (Unix.textOutstreamOf cat, "x");
     TextIO.closeOut (Unix.textOutstreamOf cat);
     BinIO.input1 (Unix.binInstreamOf cat) = SOME 0wx78 andalso OS.Process.isSuccess (Unix.reap cat)
   end]

val () = claims "children"
  let
    open MLton.Process
    fun start (stdin, stderr) =
      create {path = "/bin/sh", args = ["-c", "cat >&2"], env = NONE, stdin = stdin,
              stdout = Param.null, stderr = stderr}
    val text = start (Param.pipe, Param.pipe)
    val binary = start (Param.forget Param.pipe, Param.pipe)
    val silent = start (Param.forget Param.null, Param.pipe)
    val chained = start (Param.child (getStderr silent), Param.null)
    val (toText, toBinary) = (Child.textOut (getStdin text), Child.binOut (Child.remember (getStdin binary)))
  in
    [(TextIO.output (toText, "t"); TextIO.closeOut toText;
      TextIO.inputAll (Child.textIn (getStderr text)) = "t"),
     (BinIO.output1 (toBinary, 0w5); BinIO.closeOut toBinary;
      BinIO.input1 (Child.binIn (getStderr binary)) = SOME 0w5),
     (Child.textOut (Child.remember (getStdin silent)); false) handle MisuseOfForget => true,
     (start (Param.child (getStderr silent), Param.null); false) handle DoublyRedirected => true,
     [reap text, reap binary, reap silent, reap chained] = List.tabulate (4, fn _ => P.W_EXITED)]
  end

val () = claims "polling"
  let
    open OS.IO
    val {infd, outfd} = I.pipe ()
    fun request fd = pollPri (pollOut (pollIn (valOf (pollDesc (F.fdToIOD fd)))))
    val null = F.fdToIOD (F.openf ("/dev/null", F.O_RDONLY, F.O.flags []))
  in
    case poll (map request [infd, outfd], SOME Time.zeroTime) of
      [ready] =>
        [isOut ready, not (isPri ready orelse isIn ready),
         pollToIODesc (infoToPollDesc ready) = F.fdToIOD outfd, kind null = Kind.device,
         hash null <> hash (F.fdToIOD infd), exnName Poll = "Poll"]
    | _ => [false]
  end

fun work () = length (List.tabulate (300000, fn i => [i]))
val () = claims "measures"
  let
    open MLton.GC.Statistics
    val (allocated, kept) = (bytesAllocated (), Array.array (100000, 1.0))
    val () = (MLton.Rusage.measureGC true; ignore (work ()); MLton.GC.collect ())
    val {nongc, gc} = Timer.checkCPUTimes (Timer.totalCPUTimer ())
    val usage = MLton.Rusage.rusage ()
    val local0 = Date.date {year = 2001, month = Date.Jan, day = 1, hour = 0, minute = 0, second = 0,
                            offset = SOME (Date.localOffset ())}
  in
    [bytesAllocated () >= allocated + 5000000, lastBytesLive () >= 800000,
     maxBytesLive () >= lastBytesLive (), numMarkCompactGCs () = 0, Array.length kept = 100000,
     (MLton.size kept >= 800000),
     Time.>= (Timer.checkGCTime (Timer.totalCPUTimer ()), #usr gc),
     Time.>= (#utime (#self usage), #usr nongc),
     Date.offset local0 = SOME (Date.localOffset ())]
  end

val () = claims "settings"
  let
    open MLton
    val data = Profile.Data.malloc ()
    val finalizable = Finalizable.new 3
    val finalized = ref false
    val usual = Exn.getTopLevelHandler ()
  in
    GC.setMessages false;
    GC.setSummary false;
    Finalizable.addFinalizer (finalizable, fn _ => finalized := true);
    GC.collect ();
    [not (!finalized) before Finalizable.touch finalizable,
     not Profile.isOn, Profile.withData (data, fn () => 4) = 4,
     Profile.Data.equals (data, data) before Profile.Data.free data,
     Platform.Format.host = Platform.Format.Executable,
     Exn.history Div = [], SMLofNJ.exnHistory Div = [],
     SMLofNJ.getAllArgs () = CommandLine.name () :: SMLofNJ.getArgs (),
     SMLofNJ.SysInfo.getHostArch () = "AMD64", SMLofNJ.SysInfo.getOSKind () = SMLofNJ.SysInfo.UNIX,
     exnName SMLofNJ.SysInfo.UNKNOWN = "UNKNOWN",
     inChild (fn () => (Exn.setTopLevelHandler (fn _ => P.exit 0w0); Exn.topLevelHandler Div)),
     not (inChild (fn () => (I.close F.stderr; usual Div; true))),
     not (inChild (fn () => (I.close F.stderr; Exn.defaultTopLevelHandler Div))),
     not (Signal.Mask.isMember (Signal.Mask.allBut [Signal.prof], Signal.prof)),
     Itimer.signal Itimer.Virtual = Signal.vtalrm]
  end

