@param java.util.List<dev.noodle.status.Status.FindingView> findings
@for(String kind : findings.stream().map(finding -> finding.kind()).distinct().toList())
  <span class="tag ${kind.equals("secret") ? "bad" : "ask"}">${kind.replace('-', ' ')}</span>
@endfor
