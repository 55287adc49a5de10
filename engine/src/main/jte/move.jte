@param BacklogPage.Move move
@param String label
@param String arrow
<button class="small" name="${move == null ? null : move.side()}" value="${move == null ? null : move.neighbour()}" disabled="${move == null}" aria-label="${label}" title="${label}">${arrow}</button>
