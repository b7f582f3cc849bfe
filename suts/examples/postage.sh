#!/bin/sh
# setbve run exec:suts/examples/postage.sh --args grams:i32
while read -r grams; do
  if [ "$grams" -le 0 ]; then
    echo "error Weight must be above zero"
  elif [ "$grams" -le 750 ]; then
    echo "ok letter"
  else
    echo "ok parcel"
  fi
done
