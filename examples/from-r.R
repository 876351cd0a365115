# Calls Ruinwise from R, with the package jsonlite.
#
# Rscript examples/from-r.R examples/fire.yaml

# Returns the command's JSON as a list, whose tables are data frames.
ruinwise <- function(command, ...) {
  fail <- function(kind, message) stop(errorCondition(message, kind = kind, class = "ruinwise_error"))
  if (!nzchar(Sys.which("ruinwise"))) fail("command", "ruinwise is not on the PATH")
  output <- tempfile()
  messages <- tempfile()
  on.exit(unlink(c(output, messages)))
  # system2 goes through a shell, so each argument is quoted.
  system2("ruinwise", shQuote(c(command, "--json", ...)), stdout = output, stderr = messages)
  result <- tryCatch(
    jsonlite::read_json(output, simplifyVector = TRUE),
    error = function(e) fail("command", paste(readLines(messages), collapse = "\n"))
  )
  if (!is.null(result[["error"]])) fail(result$error$kind, result$error$message)
  # A run that is short of its accuracy has a result too, and says so here.
  for (text in result$warnings) warning(text, call. = FALSE)
  result
}

# Under Rscript only, and not under source().
if (sys.nframe() == 0) {
  result <- tryCatch(
    ruinwise("sensitivity", commandArgs(trailingOnly = TRUE)),
    ruinwise_error = function(e) {
      message(e$kind, ": ", conditionMessage(e))
      quit(status = 1)
    }
  )
  write.csv(result$derivatives[c("parameter", "at", "value", "elasticity")], row.names = FALSE)
}
