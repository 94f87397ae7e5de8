# Whoever starts pso may name a folder in which to count launches, and to break or hold up the model.
if [ -n "$SHARED" ]; then
  read -r point < variables.json
  echo "$point" >> "$SHARED/$RUN.launches"
  [ ! -e "$SHARED/$RUN.hook" ] || . "$SHARED/$RUN.hook"
fi
awk -v x="$1" -v y="$2" -v metal="$3" -v seed="$PSO_SEED" 'BEGIN {
  if (metal == "tin" && x > 0) { print "the tin has melted" > "/dev/stderr"; exit 3 }
  printf "{\"a\": %.12f, \"b\": %.12f, \"u\": %.3f}\n", x - 1, y + x * x / 4, seed % 1000 / 1000
}'
