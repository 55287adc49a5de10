@param String title
@param java.util.List<dev.noodle.history.Statistics.Row> rows
<section>
  <h2>By ${title}</h2>
  <div class="card">
    <table class="sums">
      <tr><th>${title}</th><th>sessions</th><th>cost</th></tr>
      @for(var row : rows)
        !{var cost = DisplayFormats.cost(row.spent());}
        <tr><td>${row.name()}</td><td>${row.sessions()}</td><td>${cost.isEmpty() ? "–" : cost}</td></tr>
      @endfor
    </table>
  </div>
</section>
