@param String query
<form class="search" role="search" action="/brain">
  <input type="search" name="q" dir="auto" data-key="/" value="${query}" aria-label="Search the brain" placeholder="Notes, plans, handoffs">
  <button>Search</button>
</form>
