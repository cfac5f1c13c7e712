val () = app print ("check " :: Int.toString (area {width = 1, height = 1})
                    :: CommandLine.arguments ())
