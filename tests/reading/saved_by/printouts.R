# One game and one claim, in the ways in which R prints and saves them. See make.py.
library(tibble)
library(jsonlite)
saved <- function(name, output) {
  sink(paste0("r-", name, ".txt"))
  output
  sink()
}

long <- data.frame(
  name = c("Accounts payable", "Accounts receivable", "Ward 3"),
  defender_audited = c(-1, 0, -2), defender_unaudited = c(-9, -4.5, -5),
  attacker_audited = c(0, -1, 0), attacker_unaudited = c(8, 5.5, 3)
)
short <- setNames(long, c("name", "R_d", "P_d", "P_a", "R_a"))
named <- function(frame) as.matrix(data.frame(frame[-1], row.names = frame$name))

saved("game-frame", print(short))
saved("game-frame-left", print(short, right = FALSE))
saved("printout-frame-wrapped", print(long))
saved("printout-frame-wrapped-without-rows", print(long, row.names = FALSE))
saved("printout-frame-wrapped-thrice", print(cbind(long, remark = "as it was in March"), width = 50))
saved("game-matrix", print(named(short)))
saved("printout-matrix-wrapped", print(named(long)))
saved("printout-tibble", print(as_tibble(short)))
saved("printout-tibble-wrapped", print(as_tibble(long), width = Inf))
saved("printout-tibble-abbreviated", {
  options(width = 86)
  print(as_tibble(long))
})
saved("game-table-named-twice", write.table(data.frame(short, row.names = short$name)))
saved("game-json", cat(toJSON(list(cost = 1, resources = 1, dummy_target = FALSE, targets = short))))
saved("game-json-lists", cat(toJSON(list(targets = lapply(1:3, function(i) as.list(short[i, ]))))))
saved("game-json-columns", cat(toJSON(c(as.list(short), cost = 1))))
saved("printout-rounded-tibble", print(tibble(R_d = 0, P_d = c(-100.4, -99.6), P_a = 0, R_a = 1)))

p <- c(A = 0.6, B = 0.3, C = 0.1)
frame <- data.frame(name = names(p), probability = p)
saved("p-vector", print(p))
saved("p-frame", print(frame))
saved("p-table", write.table(frame))
saved("p-table-unquoted", write.table(frame, quote = FALSE))
saved("p-csv", write.csv(p))
saved("p-json", cat(toJSON(frame)))
saved("claim-json", cat(toJSON(list(punishment = 0.5, probabilities = p))))
saved("claim-json-named", cat(toJSON(list(x = 0.5, p = as.list(p), attacked = "C"))))
